"""gettext catalogues, as written (PO) and as installed (MO)."""
