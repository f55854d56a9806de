"""Finds what looks like words but is not to be translated: names, keys and the target language."""
