"""Word alignment of a corpus, and of new pairs with what the corpus taught."""
