"""Derive a result of your own in sympy, and turn it into code. See docs/derive.md."""

from .chain import Chain

__all__ = ["Chain"]
