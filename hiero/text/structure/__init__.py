"""Cuts a document into sentences, and finds what limits the reordering of each."""
