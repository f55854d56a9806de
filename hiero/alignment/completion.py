"""Links words that the aligner left unaligned, where the corpus shows that they go together.

An aligner that favours short jumps misses a verb that moves to the other end of its sentence, and
the `nicht` in `cannot` → `kann … nicht`. Rules would then learn to drop or invent such words.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path

from hiero.alignment import files
from hiero.alignment.passes import Chunk, Corpus
from hiero.pairs import Links
from hiero.work.work import Work

Words = Sequence[str]
_Pair = tuple[str, str]

_MAX_COUNTED = 500_000
"""Counting stops once the tables hold this many word pairs, which bounds memory."""
_MIN_DICE = 0.1
"""The least Dice coefficient at which two unlinked words are linked to each other."""
_MIN_SHARE = 0.5
"""An unlinked word is attached to a word that it accompanies at least this share of the time."""
_SMOOTHING_COUNT = 5
"""Added to the denominator of that share, so that nothing is attached to a rare word."""


def complete_links(corpus: Corpus, links: Path, output: Path, work: Work) -> None:
    completion = Completion(pair for chunk in corpus.chunks(links) for pair in chunk.pairs())
    corpus.rewrite("Completing links", completion.complete_chunk, links, output, work)


class Completion:
    """Co-occurrence counts from an aligned corpus, with which `complete` adds missing links."""

    def __init__(self, corpus: Iterable[tuple[Words, Words, Links]]) -> None:
        sources: Counter[str] = Counter()
        targets: Counter[str] = Counter()
        both: Counter[_Pair] = Counter()
        to_source: Counter[_Pair] = Counter()
        to_target: Counter[_Pair] = Counter()
        for source, target, links in corpus:
            unlinked_sources, unlinked_targets = (
                _unlinked(source, links, 0),
                _unlinked(target, links, 1),
            )
            linked = {(source[i], target[j]) for i, j in links}
            sources.update(set(source))
            targets.update(set(target))
            both.update(linked.union(product(unlinked_sources, unlinked_targets)))
            to_source.update(linked.union(product(source, unlinked_targets)))
            to_target.update(linked.union(product(unlinked_sources, target)))
            if len(to_source) + len(to_target) > _MAX_COUNTED:
                break
        self._dice = {
            (one, other): dice
            for (one, other), count in both.items()
            if count > 1 and (dice := 2 * count / (sources[one] + targets[other])) >= _MIN_DICE
        }
        self._attachments = (
            _attachments(to_target.items(), targets),
            _attachments((((other, one), n) for (one, other), n in to_source.items()), sources),
        )

    def complete_chunk(self, chunk: Chunk) -> bytes:
        return b"".join(files.links_record(self.complete(*pair)) for pair in chunk.pairs())

    def complete(self, source: Words, target: Words, links: Links) -> Links:
        """Links unlinked words to each other first, and then attaches the rest to other words."""
        sources, targets = _unlinked(source, links, 0), _unlinked(target, links, 1)
        added = []
        found = (pair for pair in product(sources, targets) if pair in self._dice)
        for one, other in sorted(found, key=self._dice.__getitem__, reverse=True):
            if one in sources and other in targets:
                added.append((sources.pop(one), targets.pop(other)))
        added += _attached(sources, target, self._attachments[0])
        added += ((i, j) for j, i in _attached(targets, source, self._attachments[1]))
        return tuple(sorted({*links, *added})) if added else links


def _unlinked(words: Words, links: Links, side: int) -> dict[str, int]:
    """The positions of one side's unlinked words.

    Punctuation and repeated words are left out, since their partners would be ambiguous.
    """
    linked = {link[side] for link in links}
    return {
        word: at
        for at, word in enumerate(words)
        if at not in linked and word[-1].isalpha() and words.count(word) == 1
    }


def _attachments(
    together: Iterable[tuple[_Pair, int]], counts: Counter[str]
) -> dict[str, dict[str, float]]:
    """For each word, the words of the other side that it usually accompanies, with the share."""
    attachments: dict[str, dict[str, float]] = {}
    for (word, partner), count in together:
        if (share := count / (counts[partner] + _SMOOTHING_COUNT)) >= _MIN_SHARE and partner[
            -1
        ].isalpha():
            attachments.setdefault(word, {})[partner] = share
    return attachments


def _attached(
    unlinked: dict[str, int], others: Words, attachments: dict[str, dict[str, float]]
) -> Iterator[tuple[int, int]]:
    """Yields each unlinked word's position, with that of its best partner among `others`."""
    for word, at in unlinked.items():
        shares = attachments.get(word, {})
        partner = max(shares.keys() & others, key=lambda one: (shares[one], one), default=None)
        if partner is not None and others.count(partner) == 1:
            yield at, others.index(partner)
