"""The lessons as files: hand them out, refresh them, and publish them as HTML."""
