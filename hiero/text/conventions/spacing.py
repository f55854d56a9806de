"""Puts the spaces back between tokens, as the training text set them."""

import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from hiero.text.conventions.counters import add_within
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Kind, Role
from hiero.text.tokens.token import Token

# The shapes of words and quotation marks. The shape of any other punctuation is its own text.
_WORD, _NUMBER, _UNSPACED = "word", "number", "unspaced"
_CLITIC, _ELIDED, _OPENS, _CLOSES = "'word", "word'", "opens", "closes"

_NO_SPACE_BEFORE = frozenset(".,;:!?…%/،؛؟।°™®")
_NO_SPACE_AFTER = frozenset("¿¡$£/#")
_SPACES = (" ", "\u00a0", "\u202f")
_PROSE_PUNCTUATION = frozenset([*".,;:!?%—–", _OPENS, _CLOSES])
"""The shapes whose spacing differs between languages."""
_UNCOUNTED = (kinds.HYPHEN, kinds.TAG, kinds.BLOCK, kinds.EMPHASIS, kinds.LINK_CLOSER)
_MIN_COUNT = 3
_MAX_COUNTED_PAIRS = 100_000


def shape(kind: Kind, plain: str, *, opens: bool = False) -> str:
    """The class of a token that decides its spacing."""
    if kind is kinds.WORD:
        return _CLITIC if plain[0] == "'" else _ELIDED if plain[-1] == "'" else _WORD
    if kind is kinds.QUOTE and plain not in "「」『』":
        return _OPENS if opens else _CLOSES
    if kind.role is Role.ATOM and kind.type:
        return _NUMBER if kind is kinds.NUMBER else _WORD
    return _UNSPACED if kind is kinds.UNSPACED else plain


class SpacingCounts:
    def __init__(self) -> None:
        self._counts: Counter[tuple[str, str, str]] = Counter()

    def add(self, tokens: Sequence[Token]) -> None:
        shapes = [shape(token.kind, token.plain, opens=token.opens) for token in tokens]
        for (left, right), (before, token) in zip(pairwise(shapes), pairwise(tokens), strict=True):
            if before.kind in _UNCOUNTED or token.kind in _UNCOUNTED:
                continue
            space = token.plain_space if token.plain_space in ("", *_SPACES) else " "
            self._counts[left, right, space] += 1

    def absorb(self, other: "SpacingCounts") -> None:
        add_within(self._counts, other._counts, _MAX_COUNTED_PAIRS)

    def spaces(self) -> dict[str, str]:
        """The commonest space between each two shapes, under the key `left right`."""
        spaces = {}
        for left, right in {key[:2] for key in self._counts}:
            counts = {space: self._counts[left, right, space] for space in _SPACES}
            tight, spaced = self._counts[left, right, ""], sum(counts.values())
            if tight + spaced >= _MIN_COUNT:
                spaces[f"{left} {right}"] = (
                    "" if tight > spaced else max(counts, key=counts.__getitem__)
                )
        return spaces


class Spacer:
    """Chooses the white space between two tokens."""

    def __init__(self, spaces: Mapping[str, str]) -> None:
        self._spaces = spaces
        self.between_words = self.between(_WORD, _WORD, None)
        self.has_stray_apostrophes = spaces.get(f"' {_WORD}") == ""
        """Whether training saw words start with an apostrophe that it took for a symbol."""

    def between(self, left: str, right: str, in_source: str | None) -> str:
        """The space between two shapes.

        `in_source` is the space between the same two tokens in the source, if they stand together
        there. It is kept wherever languages do not differ.
        """
        is_prose = _PROSE_PUNCTUATION & {left, right} or _UNSPACED in (left, right)
        if in_source is not None and not is_prose:
            return in_source
        if (seen := self._spaces.get(f"{left} {right}")) is not None:
            return seen
        after = self._spaces.get(f"{left} {_WORD}") if left not in (_WORD, _NUMBER) else " "
        before = self._spaces.get(f"{_WORD} {right}") if right not in (_WORD, _NUMBER) else " "
        if in_source is not None and None in (after, before):
            return in_source
        if after is None:
            after = "" if _binds(left, (_OPENS, _ELIDED), _NO_SPACE_AFTER, ("Ps", "Pi")) else " "
        if before is None:
            before = (
                "" if _binds(right, (_CLOSES, _CLITIC), _NO_SPACE_BEFORE, ("Pe", "Pf")) else " "
            )
        return after and before and max(after, before)


def _binds(
    shape: str, named: tuple[str, ...], marks: frozenset[str], categories: tuple[str, ...]
) -> bool:
    """Whether a shape usually takes no space on one side. Used where training gave no evidence."""
    first = shape[0]
    if shape == _UNSPACED or shape in named or first in marks:
        return True
    category = unicodedata.category(first)
    is_wide = category[0] == "P" and unicodedata.east_asian_width(first) in "WF"
    return is_wide or category in categories
