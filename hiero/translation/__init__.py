"""From a request to its translation: reading the text, searching, and writing the reply."""
