"""The event handlers: plain Python that numba compiles when it is installed."""
