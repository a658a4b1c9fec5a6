"""What every part leans on: checks, units, display. Nothing here is public."""
