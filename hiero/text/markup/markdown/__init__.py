"""Markdown, as pulldown-cmark parses it, with the extensions of documentation tools."""
