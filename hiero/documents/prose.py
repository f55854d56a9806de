"""Translating HTML, Markdown and plain documents, whose structure the model itself keeps."""

import re

from hiero.documents.document import UnsuitedError
from hiero.documents.filling import Filling
from hiero.settings import TextFormat

_SECTION_CHARACTERS = 1000
"""Small enough for one document to show progress and use several cores."""


def fill_prose(text: str, filling: Filling, format: TextFormat) -> str:
    if filling.languages is None:
        if format == "text":
            filling.filled += 1
            return filling.text(text)
        raise UnsuitedError(
            f"{filling.path}: needs a model of raw text, which --source-lang trains"
        )
    from hiero.text.structure.sections import sections

    parts = sections(text, format, _SECTION_CHARACTERS)
    filling.filled += len(parts)
    return "".join(filling.translate(part, format) if part.strip() else part for part in parts)


def html_charset(head: bytes) -> bytes | None:
    """As browsers do, takes Latin-1 for its Windows superset."""
    pattern = rb"""(?i)<(?:meta|\?xml)\s[^>]*?(?:charset|encoding)\s*=\s*["']?([\w.:-]+)"""
    match = re.search(pattern, re.sub(rb"(?s)<!--.*?-->", b"", head[:4096]))
    if match and match[1].lower() in (b"iso-8859-1", b"latin1"):
        return b"cp1252"
    return match[1] if match else None
