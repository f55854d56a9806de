"""Apps' files that hold one language each, and pair up with one another by key."""
