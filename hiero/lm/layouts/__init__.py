"""KenLM's two binary layouts, probing and trie: writing them, and opening them for paging."""
