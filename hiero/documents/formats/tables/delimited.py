"""Declares the format of tables in text, whose cells are parted by tabs, commas or semicolons."""

from hiero.documents.format import Format
from hiero.documents.formats.tables.pairs import table_pairs
from hiero.documents.formats.tables.rows import read_rows

TABLE = Format(
    name="table",
    label="TSV, CSV",
    suffixes=(".csv", ".tsv"),
    read=lambda document: table_pairs(document, read_rows(document)),
)
