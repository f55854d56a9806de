"""An inverted index: a sorted set of (key, pair digest), stored in runs of a few hundred."""

from bisect import bisect_right
from collections.abc import Sequence

from hiero._native import Damaged, change_postings, posted_digests
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

_LAST = (1 << 63) - 1
_DIGEST_BITS = (1 << 32) - 1


def posting(key: int, digest: int) -> int:
    """Packs two signed 32-bit numbers into one that sorts by `key` and then by `digest`."""
    return (key << 32) + digest + (1 << 31)


class Postings:
    """Each row holds one run of postings.

    A row's id is no lower than its run's last posting, and is below the next run's first.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._run = database.run

    def change(self, postings: Sequence[int], *, add: bool) -> None:
        """Adds or removes `postings`, which must be sorted."""
        start = 0
        while start < len(postings):
            last, run = self._find(postings[start])
            end = bisect_right(postings, last, start)
            if parts := change_postings(run, postings[start:end], add):
                self._database.run_each(sql.SET_POSTINGS, [*parts[:-1], (last, parts[-1][1])])
            else:
                self._run(sql.DELETE_POSTINGS, last)
            start = end

    def digests(self, key: int, most: int) -> list[int]:
        """The lowest digests that are indexed under `key`, up to `most` of them."""
        found: list[int] = []
        low, high = key << 32, key << 32 | _DIGEST_BITS
        while True:
            last, run = self._find(low)
            found += posted_digests(run, low, high, most - len(found))
            if last >= high or len(found) == most:
                return found
            low = last + 1

    def __contains__(self, posting: int) -> bool:
        return bool(posted_digests(self._find(posting)[1], posting, posting, 1))

    def _find(self, posting: int) -> tuple[int, bytes]:
        """The id and the bytes of the run in which `posting` belongs."""
        [(last, run)] = self._run(sql.POSTINGS, posting, 1) or [(_LAST, b"")]
        if not isinstance(run, bytes):
            raise Damaged("the index of near matches is malformed")
        return last, run
