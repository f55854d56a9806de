"""Prepares sentences for the native beam search, and turns its results into n-best lists."""
