"""Models that see more context than a rule or an n-gram does. Tuning learns them."""
