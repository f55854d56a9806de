"""Reading text, sentence pairs and word alignments."""
