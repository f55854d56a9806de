"""The index of near matches: it finds the stored pairs whose source resembles a sentence.

A look-up reads a bounded number of postings, in an order that depends only on the pairs' words. So
its cost does not grow with the corpus, and its answer does not depend on the order of updates.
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

_BIGRAMS_PER_PAIR = 10
"""A pair is indexed under this many of its lowest bigram keys, as in a min-hash sketch."""
_PAIRS_PER_KEY = 24
"""The most postings that a look-up reads for one key."""
_LEAST_VOTES = (2, 6)
"""The votes that a candidate needs, for a short sentence and for a long one. One shared key gives
at most five."""
_MOST_PENDING = 400_000
"""The most postings that `batching` holds in memory."""
_NAME = "match_index"
"""The index's name in the table `complete`."""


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
    def batching(self) -> Iterator[None]:
        """Inside this context, added pairs are indexed in large batches, which is far quicker."""
        self._most_pending = _MOST_PENDING
        try:
            yield
            self._flush()
        finally:
            self._most_pending = 0
            del self._pending[:]

    def add(self, pairs: Iterable[AlignedPair]) -> None:
        self._pending.fromlist([one for pair in pairs for one in postings_of(pair)])
        if len(self._pending) > self._most_pending:
            self._flush()

    def add_postings(self, postings: Sequence[int]) -> None:
        """Takes some of pairs' `postings_of`, sorted."""
        self._postings.change(postings, add=True)

    def remove(self, pair: AlignedPair) -> None:
        self._postings.change(sorted(postings_of(pair)), add=False)

    def lacks_any(self, pairs: Iterable[AlignedPair]) -> bool:
        """Whether the index is marked complete and yet misses a posting of one of these pairs."""
        postings = (one for pair in pairs for one in postings_of(pair))
        return self.is_complete and not all(one in self._postings for one in postings)

    def candidates(self, words: Sequence[str]) -> list[int]:
        """The digests of pairs that share keys with the sentence, those with most votes first."""
        if not self.is_complete:
            return []
        ballots: list[int] = []
        keys = sorted(bigram_keys(words))[: 2 * _BIGRAMS_PER_PAIR]
        for key in (*keys, *half_keys(words), whole_key(words)):
            digests = self._postings.digests(key, _PAIRS_PER_KEY)
            # A rare key gets more votes. A key whose list was cut off gets only one.
            ballots += digests * (1 if len(digests) == _PAIRS_PER_KEY else 4 + (len(digests) <= 4))
        votes = Counter(ballots)
        least = _LEAST_VOTES[len(words) > _BIGRAMS_PER_PAIR]
        likely = sorted(digest for digest, count in votes.items() if count >= least)
        return sorted(likely, key=votes.__getitem__, reverse=True)

    def _flush(self) -> None:
        postings, self._pending = sorted(self._pending), array("q")
        self.add_postings(postings)


def postings_of(pair: AlignedPair) -> list[int]:
    words, digest = pair.source, digest_of(pair.source, pair.target)
    keys = {*sorted(bigram_keys(words))[:_BIGRAMS_PER_PAIR], *half_keys(words), whole_key(words)}
    return [posting(key, digest) for key in keys]
