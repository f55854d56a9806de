"""Plain text documents."""

from functools import partial

from hiero.documents.format import Format
from hiero.documents.prose import fill_prose
from hiero.documents.text_files import text_filler

PLAIN_TEXT = Format(
    name="text",
    label="text",
    suffixes=(".txt", ".text"),
    fill=text_filler(partial(fill_prose, format="text")),
    is_prose=True,
)
