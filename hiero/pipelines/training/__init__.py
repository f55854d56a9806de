"""The pipeline from a corpus to a model folder."""
