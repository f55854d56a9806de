"""`make soak`: kills writers and fails their writes, then checks every acknowledged change."""
