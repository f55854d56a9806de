"""Markdown documents."""

from functools import partial

from hiero.documents.filling import text_filler
from hiero.documents.format import Format
from hiero.documents.prose import fill_prose

MARKDOWN = Format(
    name="markdown",
    label="Markdown",
    suffixes=(".md", ".markdown"),
    fill=text_filler(partial(fill_prose, format="markdown"), has_references=True),
    is_prose=True,
)
