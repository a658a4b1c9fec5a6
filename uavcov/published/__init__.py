"""The papers' inputs and printed values as data, and the ledger that recomputes them."""
