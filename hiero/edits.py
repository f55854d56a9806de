"""Changes to a text that leave the rest of it as it is."""

from collections.abc import Iterable
from typing import AnyStr


def spliced(text: AnyStr, edits: Iterable[tuple[int, int, AnyStr]]) -> AnyStr:
    """Applies edits of the form (start, end, replacement), which must not overlap."""
    parts: list[AnyStr] = []
    done = 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        parts += [text[done:start], new]
        done = end
    parts.append(text[done:])
    return text[:0].join(parts)
