"""Plural forms: the entries that a model was given, and what they teach about inflection."""
