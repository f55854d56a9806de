"""`make soak`: kills writers and fails their writes, then looks for all that they acknowledged."""
