"""Word alignments in the Pharaoh form: `0-0 1-2`, source position first."""

import re

from hiero.corpus.lines import split_words
from hiero.errors import InputError
from hiero.pairs import Links

_POINT = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")


def parse_links(text: str, source_length: int, target_length: int) -> Links:
    """Parses and checks one line of links. The caller adds the file and line to any error."""
    links = set()
    for point in split_words(text):
        match = _POINT.fullmatch(point)
        if match is None:
            raise InputError(
                f"alignment point {point[:40]!r} is not two positions counted from zero, like 0-1"
            )
        source, target = int(match[1]), int(match[2])
        if source >= source_length or target >= target_length:
            raise InputError(
                f"alignment point {point} is out of range: the source has {source_length} "
                f"and the target has {target_length} words"
            )
        links.add((source, target))
    return tuple(sorted(links))
