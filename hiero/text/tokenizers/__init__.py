"""The numbered tokenisers, which decide the words that a model stores for a text."""
