"""Learns the conventions, compounds and morphology of a language pair from its corpus."""
