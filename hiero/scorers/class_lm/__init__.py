"""A language model over word classes, which generalises where words are too sparse."""
