"""Reading bytes, text lines, language codes and word alignments, below any file format."""
