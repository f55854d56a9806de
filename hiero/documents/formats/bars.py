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
        elif len(fields) == 1:
            raise document.error(number, "expected source ||| target, with spaces around the |||")
        elif len(fields) > 3 or re.search(f"[^-0-9{SPACES}]", "".join(fields[2:])):
            raise document.error(
                number, "a ||| too many: expected source ||| target, then at most ||| alignment"
            )
        elif width and len(fields) != width:
            raise document.error(
                number, f"has {len(fields)} fields between |||, but the lines above have {width}"
            )
        else:
            width = len(fields)
        yield TextPair(fields[0], (fields[1],), tuple(fields[2:]), f"{document.path}:{number}")


BARS = Format(name="bars", label="|||", read=_read)
