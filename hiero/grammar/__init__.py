"""Rules, and how they are extracted from aligned pairs."""
