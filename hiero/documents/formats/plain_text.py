"""Plain text documents."""

from functools import partial

from hiero.documents.filling import text_filler
from hiero.documents.format import Format
from hiero.documents.prose import fill_prose

PLAIN_TEXT = Format(
    name="text",
    label="text",
    suffixes=(".txt", ".text"),
    fill=text_filler(partial(fill_prose, format="text")),
    is_prose=True,
)
