"""Searching within zones, walls and other limits on word order."""
