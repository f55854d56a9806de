"""Making a sentence pair of two XML segments that may hold inline codes."""

from collections.abc import Mapping, Sequence

from hiero.corpus.inputs import TextPair
from hiero.corpus.lines import is_blank
from hiero.documents.document import Document
from hiero.documents.xml.codes import plain_text, split_codes
from hiero.documents.xml.elements import Element
from hiero.documents.xml.tags import Tags, tagged_text


def segment_pair(
    document: Document, sides: Sequence[Element | None], data: Mapping[str, str], line: int
) -> TextPair:
    """`sides` holds the source and the target. `data` is XLIFF 2's `originalData`, by id."""
    pieces = [split_codes(side, data) if side else [] for side in sides]
    texts = list(map(plain_text, pieces))
    if document.options.tags and any(not isinstance(one, str) for side in pieces for one in side):
        tags = Tags(pieces[0])
        texts = [
            "" if is_blank(text) else tagged_text(side, tags.of(side))
            for text, side in zip(texts, pieces, strict=True)
        ]
    return document.pair(texts[0], texts[1], line)
