"""The two networks of format 2. A model of that format runs them until it is tuned again."""
