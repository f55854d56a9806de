"""Writing a small, translate-only copy of a model."""
