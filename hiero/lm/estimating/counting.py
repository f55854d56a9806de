"""The counts that Kneser-Ney smoothing starts from."""

from array import array
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.lm.ngrams import context_key, make_records, ngram_type, own_key, run_starts
from hiero.lm.words import BEGIN, END, UNKNOWN, lm_word
from hiero.lm.workspace import Workspace
from hiero.work.shards import Batches, Keys, Records, Shards

BEGIN_ID, END_ID = 1, 2
_SPECIAL_WORDS = (UNKNOWN, BEGIN, END)
_READING, _COUNTING = "Reading text for the language model", "Counting n-grams"


@dataclass(frozen=True)
class NumberedText:
    """Sentences on disk as uint32 word ids, each between <s> and </s>."""

    path: Path
    tokens: int
    vocabulary: list[bytes]
    """Spellings by id: <unk>, <s> and </s>, and then the words in order of first appearance."""


class _WordIds(dict[str, int]):
    def __missing__(self, word: str) -> int:
        self[word] = number = len(self) + len(_SPECIAL_WORDS)
        return number


def number_words(sentences: Iterable[Sequence[str]], workspace: Workspace) -> NumberedText:
    text, spellings = (workspace.work.folder / name for name in ("text", "spellings"))

    def write() -> int:
        ids, pending = _WordIds(), array("I")
        with text.open("wb") as file:
            for done, sentence in enumerate(sentences):
                pending.append(BEGIN_ID)
                pending.extend(map(ids.__getitem__, sentence))
                pending.append(END_ID)
                if len(pending) >= workspace.batch_rows:
                    file.write(pending)
                    del pending[:]
                    workspace.work.resources.progress(_READING, done, 0)
            file.write(pending)
        with spellings.open("w", encoding="utf-8", newline="") as words:
            words.writelines(f"{word}\n" for word in chain(_SPECIAL_WORDS, map(lm_word, ids)))
        return text.stat().st_size // pending.itemsize

    tokens = workspace.work.once(_READING, write)
    return NumberedText(text, tokens, spellings.read_bytes().split(b"\n")[:-1])


@dataclass(frozen=True)
class Counts:
    """Kneser-Ney's adjusted counts.

    An n-gram of the highest order, or one that starts a sentence, counts its occurrences. Any other
    n-gram counts the distinct words that precede it.
    """

    vocabulary: list[bytes]
    unigrams: NDArray[np.int64]
    by_context: list[Shards]
    """For each order from bigrams up, the n-grams with their adjusted `count` and raw `seen`."""
    counts_of_counts: NDArray[np.int64]
    """Shape (order, 6): how many n-grams have each count. The last column is five or more."""
    singletons: list[int]
    """How many n-grams of each length were seen once."""
    sizes: list[int]
    """How many n-grams there are of each length."""


def count_ngrams(text: NumberedText, order: int, workspace: Workspace) -> Counts:
    work, rows = workspace.work, workspace.batch_rows
    shards, starts = range(workspace.shard_count(text.tokens)), range(0, text.tokens, rows)
    types = [ngram_type(length, count=np.int64, seen=np.int64) for length in range(1, order + 1)]
    tasks = _Counting(
        text.path,
        rows,
        [workspace.shards(dtype, len(shards), own_key) for dtype in types],
        [workspace.shards(dtype, len(shards), context_key) for dtype in types[1:]],
        workspace.batches(types[0]),
    )
    steps = len(starts) + order * len(shards)
    deque(work.map(_COUNTING, tasks.count_occurrences, starts, steps, anywhere=True), 0)
    tallies = np.zeros((order, 7), np.int64)
    for level in reversed(range(order)):
        task = partial(tasks.count_level, level)
        tallies[level] = np.sum(list(work.map(_COUNTING, task, shards, steps, anywhere=True)), 0)
        work.discard(tasks.unsummed[level].folder)
    unigrams = np.zeros(len(text.vocabulary), np.int64)
    for counts in map(tasks.unigrams.get, shards):
        unigrams[counts["words"][:, 0]] = counts["count"]
    counts_of_counts, singletons = tallies[:, :-1], tallies[:, -1].tolist()
    sizes = [len(text.vocabulary), *counts_of_counts[1:].sum(axis=1).tolist()]
    return Counts(text.vocabulary, unigrams, tasks.by_context, counts_of_counts, singletons, sizes)


@dataclass(frozen=True)
class _Counting:
    """The tasks of counting. Each list has the shards of each order, shortest first."""

    text: Path
    batch_rows: int
    unsummed: list[Shards]
    by_context: list[Shards]
    unigrams: Batches

    def count_occurrences(self, start: int) -> None:
        """For each word of a batch but <s>, counts the longest n-gram that ends with it."""
        order = len(self.unsummed)
        first = max(start - order + 1, 0)
        read = np.fromfile(self.text, np.uint32, start - first + self.batch_rows, offset=4 * first)
        ids = np.concatenate([np.full(order - 1 - (start - first), BEGIN_ID, np.uint32), read])
        positions = np.arange(len(ids))
        last_begin = np.maximum.accumulate(np.where(ids == BEGIN_ID, positions, 0))
        lengths = np.minimum(positions - last_begin + 1, order)[order - 1 :]
        windows = np.lib.stride_tricks.sliding_window_view(ids, order)
        for length, shards in enumerate(self.unsummed[1:], 2):
            _add_once_each(shards, f"text-{start}", windows[lengths == length, -length:], 1)

    def count_level(self, level: int, shard: int) -> list[int]:
        """Sums a shard of one order, and passes its suffixes down.

        Returns its counts of counts, followed by how many of its n-grams were seen once.
        """
        counts = _total(*self.unsummed[level].read(shard))
        if level:
            _add_once_each(self.unsummed[level - 1], shard, counts["words"][:, 1:], counts["seen"])
            self.by_context[level - 1].put(shard, counts)
        else:
            self.unigrams.put(shard, counts)
        counts_of_counts = np.bincount(np.minimum(counts["count"], 5), minlength=6)
        return [*counts_of_counts.tolist(), int(np.count_nonzero(counts["seen"] == 1))]


def _add_once_each(
    shards: Shards, piece: object, words: NDArray[np.uint32], seen: int | NDArray[np.int64]
) -> None:
    """Adds one to the adjusted count of each row of `words`, and `seen` to its raw count."""
    # Totalling first keeps a very frequent n-gram from swelling its shard.
    counts = make_records(shards.dtype, words=words, count=1, seen=seen)
    keys = own_key(counts)
    order = keys.argsort()
    shards.put(piece, _total(keys[order], counts.take(order)))


def _total(sorted_keys: Keys, counts: Records) -> Records:
    starts = run_starts(sorted_keys)
    totals = counts.take(starts)
    for name in ("count", "seen"):
        totals[name] = np.add.reduceat(counts[name], starts)
    return totals
