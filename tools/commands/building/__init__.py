"""Commands that build a model, or prepare what a model is built from."""
