"""What the formats' `read_formerly` functions share.

Those functions read files as hiero 0.1 did, so that the pairs which it learned can be removed from
a model. They must keep its faults: it dropped inline codes, learned unconfirmed targets, paired
plural forms by position, kept numeric escapes as text, and matched languages by their base code.
"""

import re

from hiero.corpus.languages import base_language
from hiero.documents.document import Document
from hiero.documents.xml.elements import Element

_CODES = ("bpt", "ept", "it", "ph", "ut", "x")
_LINE_BREAK = re.compile(r"(xlf:)?lb|<br\b.*", re.IGNORECASE)


def is_reversed(document: Document, *found: str | None) -> bool:
    """Whether a declared (source, target) language differs from the wanted one on its side."""
    wanted = document.options.columns or document.options.languages or ()
    sides = zip(found, wanted, strict=False)
    return any(has and base_language(has) != base_language(want) for has, want in sides)


def child_text(parent: Element, name: str) -> str:
    """The text of the children of this name, without their inline codes."""
    return " ".join(map(_inline_text, parent.children(name)))


def _inline_text(item: Element | str) -> str:
    if isinstance(item, str):
        return item
    text = "".join(map(_inline_text, item.content))
    if item.name not in _CODES:
        return text
    return " " if any(map(_LINE_BREAK.fullmatch, (text, *item.attributes.values()))) else ""
