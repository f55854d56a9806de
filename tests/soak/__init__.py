"""`make soak`: kills writers, fails their writes, cuts their power, and damages their files."""
