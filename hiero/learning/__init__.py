"""What stored pairs and lessons add to a sentence's search, beyond the counts of their rules."""
