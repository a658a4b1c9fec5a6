"""From a target, prices and a logbook to a fleet."""
