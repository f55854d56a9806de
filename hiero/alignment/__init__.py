"""Word alignment of a training corpus, and of later pairs by the counts from that corpus."""
