"""Event simulation of a company and of a fleet, with the statistics of replications."""
