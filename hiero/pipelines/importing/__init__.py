"""Making a model from tables: those of Moses, cdec and Joshua, or our own export."""
