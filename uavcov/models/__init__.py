"""Pure functions from a `Scenario` or a `Fleet` to a frozen result."""
