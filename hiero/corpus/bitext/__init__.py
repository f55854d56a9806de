"""Files that hold both sides of a corpus: TMX, XLIFF, gettext catalogues, tables and `|||`."""
