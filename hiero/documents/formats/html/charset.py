"""A page's encoding, found as browsers find it: by the HTML standard's prescan."""

import re

from hiero.documents.xml.elements import declared_encoding
from hiero.text.markup import html

_PRESCAN_BYTES = 4096
"""The standard asks for 1,024, and browsers start again if they meet a later declaration."""
_TOKEN = re.compile(rf"(?s)<!--.*?(?<=--)>|{html.TAG}|<[!/?][^>]*")
_IN_CONTENT = re.compile(r"""(?i)charset\s*=\s*("[^"]*"|'[^']*'|[^\s;"'][^\s;]*)""")


def declared_charset(head: bytes) -> bytes | None:
    """The name of Python's codec for the first label that the Encoding standard knows."""
    import webencodings

    labels = [*_labels(head[:_PRESCAN_BYTES].decode("latin-1"))]
    labels.append((declared_encoding(head) or b"").decode())
    for label in labels:
        if label.strip().lower() in ("ascii", "us-ascii"):  # XHTML's readers take it at its word.
            return b"US-ASCII"
        if encoding := webencodings.lookup(label):
            name = {"x-user-defined": "cp1252", "shift_jis": "cp932", "euc-kr": "cp949"}.get(
                encoding.name
            )
            return str(name or encoding.codec_info.name).encode()
    return None


def is_undeclared_page(data: bytes) -> bool:
    """A browser reads such a page in a legacy encoding. A fragment takes that of its page."""
    head = data[:_PRESCAN_BYTES]
    is_page = re.search(rb"(?i)<(?:!doctype html|html|head)\b", head) and b"<?xml" not in head
    return bool(is_page) and not declared_charset(head)


def _labels(text: str) -> list[str]:
    found = []
    for tag in _TOKEN.finditer(text):
        own = html.attributes(tag) if (tag["name"] or "").lower() == "meta" else {}
        if "charset" in own:
            found.append(own["charset"].value)
        elif {"content", "http-equiv"} <= own.keys():
            label = _IN_CONTENT.search(own["content"].value)
            if label and own["http-equiv"].value.lower() == "content-type":
                found.append(label[1].strip("\"'"))
    return found
