"""Request handling, transports and workers."""
