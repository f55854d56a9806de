"""A model as a folder: its files, their memory, and how a whole model is written or copied."""
