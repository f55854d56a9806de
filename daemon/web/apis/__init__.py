"""One module for each API: its routes, and the shape of its errors."""
