"""Charts, features and the left-to-right beam."""
