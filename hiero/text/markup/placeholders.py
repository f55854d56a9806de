"""The placeholders of apps that the scanner, whose patterns are frozen, would cut apart."""

import re
from bisect import bisect_left
from collections.abc import Sequence

from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan

# These are Apple's plural variable, Qt's localised count, a web extension's name, i18next's
# nesting with options, and Ruby's named directive with its type.
_PLACEHOLDER = re.compile(
    r"%(?:\d{1,2}\$)?#@\w{1,60}@|(?P<count>%Ln)|\$[A-Za-z_][\w@]{0,60}\$(?!\w)"
    r"|\$t\([^()\n]{1,200}\)|%<\w{1,60}>[-+#0-9.]{0,8}[a-z]"
)


def with_app_placeholders(text: str, markup: Sequence[MarkupSpan]) -> Sequence[MarkupSpan]:
    """Adds their spans to the text's other markup, in order."""
    if "%" not in text and "$" not in text:
        return markup
    spans = list(markup)
    for found in _PLACEHOLDER.finditer(text):
        before = bisect_left(markup, found.end(), key=lambda span: span.start)
        is_in_code = text.count("`", max(found.start() - 500, 0), found.start()) % 2
        if not (is_in_code or (before and markup[before - 1].end > found.start())):
            kind = kinds.COUNT if found["count"] else kinds.PLACEHOLDER
            spans.append(MarkupSpan(*found.span(), kind))
    return sorted(spans, key=lambda span: span.start)
