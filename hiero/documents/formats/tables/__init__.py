"""Tables of sentence pairs: delimited text and Excel workbooks."""
