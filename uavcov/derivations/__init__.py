"""Each formula, derived in sympy from its definition.

The lessons repeat these steps by hand, and `python -m uavcov.derivations` turns the
results into `uavcov/formulas.py`.
"""
