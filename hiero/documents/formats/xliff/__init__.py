"""XLIFF 1.2 and 2, and the dialects of Trados, memoQ and Phrase."""
