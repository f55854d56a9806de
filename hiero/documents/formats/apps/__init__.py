"""The files in which apps keep their strings."""
