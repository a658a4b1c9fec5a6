"""Each formula, derived in sympy from its definition.

The lessons repeat these steps by hand, and `python tasks.py formulas` turns
the results into `uavcov/formulas.py`.
"""
