"""Translating files: filling catalogues and XLIFF, and translating documents."""
