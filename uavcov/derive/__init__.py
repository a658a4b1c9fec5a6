"""Derive a result of your own in sympy, and turn it into code. See docs/derive.md."""

from .chain import Chain
from .expectations import expectation, renewal
from .generate import numeric

__all__ = ["Chain", "expectation", "numeric", "renewal"]
