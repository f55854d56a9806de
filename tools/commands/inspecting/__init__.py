"""Commands that look into a model or its translations, and change nothing."""
