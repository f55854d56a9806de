"""Finds the pairs of a corpus that would harm a model, before it learns from them."""
