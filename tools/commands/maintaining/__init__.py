"""Commands that teach an existing model and keep it in order."""
