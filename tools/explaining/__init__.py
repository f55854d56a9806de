"""Showing why a sentence was translated as it was."""
