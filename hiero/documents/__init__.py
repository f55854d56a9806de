"""File formats: detecting them, reading their sentence pairs and filling in translations."""
