"""What keeps a translation's meaning: the negators and opposites that a corpus shows."""
