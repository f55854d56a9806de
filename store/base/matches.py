"""The index that finds the stored pairs whose sources are like a sentence.

A look-up reads a bounded number of postings, in an order that only the pairs' words decide. So
neither its cost nor its answer depends on how large the corpus is or how it came about.
"""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from hiero.pairs import AlignedPair
from hiero.store.base.corpus import digest_of
from hiero.store.base.postings import Postings, posting
from hiero.store.queries import sql
from hiero.store.sentence_keys import bigram_keys, half_keys, whole_key
from hiero.store.sqlite.database import Database

_BIGRAMS_A_PAIR = 10
"""Those with the lowest keys are indexed, as in a min-hash sketch."""
_PAIRS_A_KEY = 24
_LEAST_VOTES = (2, 6)
"""For a short sentence and a long one, which needs more than one key in common."""
_MOST_GATHERED = 400_000
_NAME = "match_index"


class Matches:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._postings = Postings(database)
        self._pending = array("q")
        self._most_pending = 0
        self.is_complete = False
        """Whether the index covers the corpus. A model of format 2 is indexed only later."""

    def refresh(self) -> None:
        self.is_complete = bool(self._database.run(sql.IS_COMPLETE, _NAME))

    def mark_complete(self) -> None:
        self._database.run(sql.MARK_COMPLETE, _NAME)

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Indexes the pairs that are added inside many at a time, which is far quicker."""
        self._most_pending = _MOST_GATHERED
        try:
            yield
            self._flush()
        finally:
            self._most_pending = 0
            del self._pending[:]

    def add(self, pairs: Iterable[AlignedPair]) -> None:
        self._pending.fromlist([one for pair in pairs for one in _postings(pair)])
        if len(self._pending) > self._most_pending:
            self._flush()

    def remove(self, pair: AlignedPair) -> None:
        self._postings.change(sorted(_postings(pair)), add=False)

    def lacks_any(self, pairs: Iterable[AlignedPair]) -> bool:
        """Whether the index is marked complete and yet misses a posting of one of these pairs."""
        postings = (one for pair in pairs for one in _postings(pair))
        return self.is_complete and not all(one in self._postings for one in postings)

    def candidates(self, words: Sequence[str]) -> list[int]:
        """The digests of pairs that share keys with the sentence, by their votes."""
        if not self.is_complete:
            return []
        ballots: list[int] = []
        keys = sorted(bigram_keys(words))[: 2 * _BIGRAMS_A_PAIR]
        for key in (*keys, *half_keys(words), whole_key(words)):
            digests = self._postings.digests(key, _PAIRS_A_KEY)
            # A rare key says more. A full list is cut off, and says little.
            ballots += digests * (1 if len(digests) == _PAIRS_A_KEY else 4 + (len(digests) <= 4))
        votes = Counter(ballots)
        least = _LEAST_VOTES[len(words) > _BIGRAMS_A_PAIR]
        likely = sorted(digest for digest, count in votes.items() if count >= least)
        return sorted(likely, key=votes.__getitem__, reverse=True)

    def _flush(self) -> None:
        postings, self._pending = sorted(self._pending), array("q")
        self._postings.change(postings, add=True)


def _postings(pair: AlignedPair) -> list[int]:
    words, digest = pair.source, digest_of(pair.source, pair.target)
    keys = {*sorted(bigram_keys(words))[:_BIGRAMS_A_PAIR], *half_keys(words), whole_key(words)}
    return [posting(key, digest) for key in keys]
