"""Lines of `source ||| target`, with an optional third field of alignment points."""

import re
from collections.abc import Iterator

from hiero.corpus.inputs import TextPair
from hiero.corpus.lines import SPACES, is_blank
from hiero.documents.document import Document
from hiero.documents.format import Format

SEPARATOR = re.compile(rf"(?<![^{SPACES}])\|\|\|(?![^{SPACES}])")


def _read(document: Document) -> Iterator[TextPair]:
    width = 0
    for number, line in enumerate(document.lines(), 1):
        fields = [field.strip(SPACES) for field in SEPARATOR.split(line)]
        if is_blank(line):
            fields = [""] * (width or 2)
        elif fault := _fault(fields, width):
            yield document.unreadable(number, fault, line)
            continue
        else:
            width = len(fields)
        yield TextPair(fields[0], (fields[1],), tuple(fields[2:]), f"{document.path}:{number}")


def _fault(fields: list[str], width: int) -> str | None:
    """`width` is the number of fields in the lines above, or zero."""
    if len(fields) == 1:
        return "expected source ||| target, with spaces around the |||"
    if len(fields) > 3 or re.search(f"[^-0-9{SPACES}]", "".join(fields[2:])):
        return "a ||| too many: expected source ||| target, then at most ||| alignment"
    if width and len(fields) != width:
        return f"has {len(fields)} fields between |||, but the lines above have {width}"
    return None


BARS = Format(name="bars", label="|||", read=_read)
