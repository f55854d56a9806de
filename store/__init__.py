"""The SQLite grammar store and the model folder around it."""
