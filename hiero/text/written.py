"""Text that has been written, and the character spans of the target tokens in it.

Most requests need no spans, so they are worked out only when `locate` is called.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

LONGEST_SECTION = 4000
"""A text of more characters than this is read and written in sections."""

Span = tuple[int, int]
"""A start and an end, in characters. The end is excluded."""
TargetSpans = Sequence[Span | None]
"""The span of each token of a hypothesis, or None for a token that was left out.

A span holds a token's own text and accelerator, but no markup around it. Spans do not overlap,
except that the span of an ICU argument encloses the spans of the sentences in its branches.
"""
Branches = Mapping[Any, str]
"""The translated text of each of a sentence's ICU arguments, by the argument's source token."""


class SentenceSpans(NamedTuple):
    tokens: TargetSpans
    arguments: Sequence[tuple[Any, int]] = ()
    """Each key of `Branches` whose text was written, and the offset at which that text starts."""


class WrittenSentence(NamedTuple):
    text: str
    locate: Callable[[], SentenceSpans]


class WrittenText(NamedTuple):
    text: str
    locate: Callable[[], Mapping[int, TargetSpans]]
    """Gives each sentence's spans in `text`, by its number. An unwritten sentence is absent."""


WriteSentence = Callable[[int, Branches], WrittenSentence]
"""Writes the translation of the sentence with this number."""


def shifted(spans: Iterable[Span | None], offset: int) -> list[Span | None]:
    return [span and (span[0] + offset, span[1] + offset) for span in spans]
