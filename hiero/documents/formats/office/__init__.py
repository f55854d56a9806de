"""Word processors' files, which are zip archives of XML."""
