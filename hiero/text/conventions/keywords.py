"""Tells words in capitals for emphasis from keywords, such as ORDER BY, that translators keep."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from hiero.text.conventions.counters import add_within
from hiero.text.tokens import kinds
from hiero.text.tokens.token import Token

_MAX_COUNTED = 100_000
_KEPT_SHARE = 0.7
"""A keyword was copied into at least this share of its translations."""
_COMMON_RATIO = 8
"""A word this many times commoner in lower case is a keyword only beside a known neighbour."""


def capital_runs(tokens: Sequence[Token]) -> Iterator[range]:
    """The runs of words in capitals, apart from a single letter on its own."""
    if not any(token.plain.isupper() for token in tokens):
        return
    end = 0
    for is_capital, group in groupby(tokens, lambda t: t.plain.isupper() and t.kind is kinds.WORD):
        begin, end = end, end + len(list(group))
        if is_capital and (end - begin > 1 or len(tokens[begin].plain) > 1):
            yield range(begin, end)


def emphasised(tokens: Sequence[Token], run: range, keywords: Collection[str]) -> list[int]:
    """The positions in `run` of the words that are not keywords."""
    kept = {at for key, places in _keys(tokens, run) if key in keywords for at in places}
    return [at for at in run if at not in kept]


def _keys(tokens: Sequence[Token], run: range) -> Iterator[tuple[str, Sequence[int]]]:
    """The keys under which a run may be a keyword, each with the positions that it covers.

    Every two neighbours in the run are a key. A run of one word is a key alone, and also with the
    token on either side of it.
    """
    if len(run) == 1:
        yield tokens[run[0]].plain, run
    around = range(max(run[0] - 1, 0), min(run[0] + 2, len(tokens))) if len(run) == 1 else run
    for places in pairwise(around):
        yield " ".join(tokens[at].plain for at in places), [at for at in places if at in run]


class KeywordCounts:
    """Counts how often translators copied each source word or pair of words in capitals."""

    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()
        self._kept: Counter[str] = Counter()

    def add(self, source: Sequence[Token], target: Sequence[Token]) -> None:
        for run in capital_runs(source):
            copied = {part for token in target for part in (token.plain, *token.plain.split("-"))}
            for key, places in _keys(source, run):
                self._seen[key] += 1
                self._kept[key] += all(source[at].plain in copied for at in places)

    def absorb(self, other: "KeywordCounts") -> None:
        add_within(self._seen, other._seen, _MAX_COUNTED)
        add_within(self._kept, other._kept, _MAX_COUNTED)

    def keywords(self, word_counts: Mapping[str, int]) -> list[str]:
        """The keywords of the side whose words have these counts."""
        kept = {key: n for key, n in self._seen.items() if self._kept[key] >= _KEPT_SHARE * n}
        alone = {
            key
            for key, count in kept.items()
            if " " not in key and word_counts.get(key.lower(), 0) < _COMMON_RATIO * count
        }
        pairs = [key for key in kept if " " in key]
        needed = (key for key in pairs if key.isupper() or alone.isdisjoint(key.split(" ")))
        return sorted([*alone, *needed])
