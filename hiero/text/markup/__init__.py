"""Finds HTML, Markdown, ICU arguments and Moses's XML markup in a text."""
