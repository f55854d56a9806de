"""How a language is written: its case, spacing, quotation marks and abbreviations."""
