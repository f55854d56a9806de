"""Reading a corpus once, and screening it on the way, for training and for updates."""
