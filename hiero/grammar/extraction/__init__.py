"""Rule extraction: what an aligned pair adds to a model's counts, in numbered versions."""
