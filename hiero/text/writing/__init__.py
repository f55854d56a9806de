"""Turns a sentence's translated words into text that has the structure of its source."""
