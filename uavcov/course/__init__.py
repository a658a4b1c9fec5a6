"""The course as files: hand out lessons and assignments, refresh them, and publish HTML."""
