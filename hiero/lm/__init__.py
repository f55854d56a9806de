"""N-gram language models: we estimate and write them, and kenlm queries them."""
