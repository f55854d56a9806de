"""Choosing feature weights that raise BLEU on lists of candidate translations."""
