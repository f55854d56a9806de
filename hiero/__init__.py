"""Hierarchical phrase-based machine translation that learns while it runs."""
