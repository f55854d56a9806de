"""Models that score translations beside the grammar and its language model."""
