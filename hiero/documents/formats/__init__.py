"""One module or subpackage for each file format. `hiero.documents.registry` lists them."""
