"""Cuts a text into tokens, and pairs its brackets, quotes and tags."""
