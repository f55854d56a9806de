"""`hiero serve --http`: the APIs that translation tools speak, and the web page."""
