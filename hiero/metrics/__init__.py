"""Scores of translations against references, and tests of their differences."""
