"""Unicode's composed form, NFC, in linear time."""

import io
import re
import unicodedata
from collections import defaultdict
from itertools import groupby

_SHORT = 100
"""Python orders a run of combining marks in quadratic time, so it is only given short runs."""
_POSSIBLE_MARKS = re.compile(rf"[^\w\x00-\x7f]{{{_SHORT},}}+")


def composed(text: str) -> str:
    if len(text) > _SHORT and not text.isascii():
        text = _POSSIBLE_MARKS.sub(lambda run: _in_canonical_order(run[0]), text)
    return unicodedata.normalize("NFC", text)


def _in_canonical_order(text: str) -> str:
    """The decomposed form of `text`, with each run of marks put in order by a bucket sort."""
    chunks = (text[at : at + _SHORT] for at in range(0, len(text), _SHORT))
    decomposed = "".join(unicodedata.normalize("NFD", chunk) for chunk in chunks)
    ordered = io.StringIO()
    for _, run in groupby(decomposed, lambda character: bool(unicodedata.combining(character))):
        buckets: defaultdict[int, io.StringIO] = defaultdict(io.StringIO)
        for character in run:
            buckets[unicodedata.combining(character)].write(character)
        ordered.writelines(buckets[rank].getvalue() for rank in sorted(buckets))
    return ordered.getvalue()
