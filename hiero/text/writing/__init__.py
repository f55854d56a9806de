"""From a sentence's translated words to its text, with the structure that its source has."""
