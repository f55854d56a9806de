"""Chooses pairs to tune on, when there is no dev set."""

import hashlib
import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from hiero.alignment import files
from hiero.corpus.inputs import TextPair
from hiero.pairs import AlignedPair
from hiero.pipelines.intake.copy import CorpusCopy
from hiero.resources import Progress

MOST_HELD_OUT = 1000
SOURCES_PER_HELD_OUT = 10


@dataclass(frozen=True)
class Holdout:
    """The source sentences that are held out of training, to tune on.

    Every pair with such a source is held out, or tuning would reward memorising it.
    """

    hashes: frozenset[int] = frozenset()
    """The hashes of the held-out sources. Empty if nothing is held out."""

    @classmethod
    def choose(cls, words: Path) -> "Holdout":
        """Chooses a tenth of the distinct sources, up to a limit, whatever the corpus's order."""
        highest: set[int] = set()
        heap: list[int] = []
        for line in files.read_pair_lines(words):
            digest = _hash(files.parse_pair_line(line)[0])
            if digest not in highest:
                highest.add(digest)
                heapq.heappush(heap, digest)
                if len(heap) > MOST_HELD_OUT * SOURCES_PER_HELD_OUT:
                    highest.remove(heapq.heappop(heap))
        return cls(frozenset(heapq.nlargest(len(heap) // SOURCES_PER_HELD_OUT, heap)))

    def holds(self, source: Sequence[str]) -> bool:
        return bool(self.hashes) and _hash(source) in self.hashes

    def dev_pairs(self, copy: CorpusCopy, tokenised: Path, progress: Progress) -> list[TextPair]:
        """The first pair of each held-out source, as it was read."""
        first: dict[int, int] = {}
        lines = files.read_pair_lines(tokenised / "words")
        with (tokenised / "numbers").open("rb") as numbers:
            for line, number in zip(lines, numbers, strict=True):
                if (digest := _hash(files.parse_pair_line(line)[0])) in self.hashes:
                    first.setdefault(digest, int(number))
        wanted = set(first.values())
        pairs = enumerate(copy.pairs("Holding pairs out", progress))
        return [pair for number, pair in pairs if number in wanted]

    def take_out(self, model: Path, words: Path, progress: Progress) -> None:
        """Removes the held-out pairs from a grammar, which costs far less than a second build."""
        from hiero.model.counting import count_pairs
        from hiero.model.model import Model
        from hiero.store.store import Store

        def taken(store: Store) -> Iterator[AlignedPair]:
            hashes: set[int] = set()
            for source, target in map(files.parse_pair_line, files.read_pair_lines(words)):
                if self.holds(source) and (copies := [*store.corpus.copies(source, target)]):
                    store.matches.remove(copies[0][1])
                    for number, pair in copies:
                        store.corpus.remove(number, pair)
                        yield pair
                    hashes.add(_hash(source))
                    progress("Taking held-out pairs out", len(hashes), len(self.hashes))

        with Model(model) as opened, (base := opened.base).store.writing():
            count_pairs(base, taken(base.store), -1)


def _hash(source: Sequence[str]) -> int:
    digest = hashlib.blake2b(" ".join(source).lower().encode(), digest_size=8).digest()
    return int.from_bytes(digest)
