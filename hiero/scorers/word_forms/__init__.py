"""The forms of each target stem, among which the search may choose."""
