"""HTML documents."""

import re
from functools import partial

from hiero.documents.filling import text_filler
from hiero.documents.format import Format
from hiero.documents.prose import fill_prose


def _declared_charset(head: bytes) -> bytes | None:
    """The charset of a `meta` tag or an XML declaration. As in browsers, Latin-1 means cp1252."""
    pattern = rb"""(?i)<(?:meta|\?xml)\s[^>]*?(?:charset|encoding)\s*=\s*["']?([\w.:-]+)"""
    match = re.search(pattern, re.sub(rb"(?s)<!--.*?-->", b"", head[:4096]))
    if match and match[1].lower() in (b"iso-8859-1", b"latin1"):
        return b"cp1252"
    return match[1] if match else None


HTML = Format(
    name="html",
    label="HTML",
    suffixes=(".html", ".htm", ".xhtml"),
    recognizes=lambda head: head.xml_root == "html",
    fill=text_filler(partial(fill_prose, format="html"), _declared_charset, has_references=True),
    is_prose=True,
)
