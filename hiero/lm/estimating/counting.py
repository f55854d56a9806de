"""The counts that Kneser-Ney smoothing starts from."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.lm.ngrams import (
    Keys,
    Records,
    context_key,
    make_records,
    ngram_type,
    own_key,
    run_starts,
)
from hiero.lm.shards import Shards, Workspace
from hiero.lm.words import BEGIN, END, UNKNOWN, lm_word
from hiero.resources import Progress

BEGIN_ID, END_ID = 1, 2
_SPECIAL_WORDS = (UNKNOWN, BEGIN, END)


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


def number_words(
    sentences: Iterable[Sequence[str]], workspace: Workspace, progress: Progress
) -> NumberedText:
    path = workspace.folder / "text"
    ids = _WordIds()
    pending = array("I")
    with path.open("wb") as file:
        for done, sentence in enumerate(sentences):
            pending.append(BEGIN_ID)
            pending.extend(map(ids.__getitem__, sentence))
            pending.append(END_ID)
            if len(pending) >= workspace.batch_rows:
                file.write(pending)
                del pending[:]
                progress("Reading text for the language model", done, 0)
        file.write(pending)
        tokens = file.tell() // pending.itemsize
    vocabulary = [word.encode() for word in _SPECIAL_WORDS]
    vocabulary.extend(lm_word(word).encode() for word in ids)
    return NumberedText(path, tokens, vocabulary)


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

    @property
    def sizes(self) -> list[int]:
        return [len(self.vocabulary), *map(len, self.by_context)]


def count_ngrams(
    text: NumberedText, order: int, workspace: Workspace, progress: Progress
) -> Counts:
    shard_count = workspace.shard_count(text.tokens)
    types = [ngram_type(length, count=np.int64, seen=np.int64) for length in range(1, order + 1)]
    partial = [Shards(workspace, shard_count, dtype, own_key) for dtype in types]
    for words in _occurrences(text, order, workspace.batch_rows):
        _add_once_each(partial[words.shape[1] - 1], words, 1)
    found = Counts(
        text.vocabulary,
        np.zeros(len(text.vocabulary), np.int64),
        [Shards(workspace, shard_count, dtype, context_key) for dtype in types[1:]],
        np.zeros((order, 6), np.int64),
        [0] * order,
    )
    for done, (level, shard) in enumerate(product(reversed(range(order)), range(shard_count)), 1):
        counts = _total(*partial[level].pop(shard))
        found.counts_of_counts[level] += np.bincount(np.minimum(counts["count"], 5), minlength=6)
        found.singletons[level] += int(np.count_nonzero(counts["seen"] == 1))
        if level:
            _add_once_each(partial[level - 1], counts["words"][:, 1:], counts["seen"])
            found.by_context[level - 1].add(counts)
        else:
            found.unigrams[counts["words"][:, 0]] = counts["count"]
        progress("Counting n-grams", done, order * shard_count)
    return found


def _occurrences(text: NumberedText, order: int, batch_rows: int) -> Iterator[NDArray[np.uint32]]:
    """For each word but <s>, the longest n-gram that ends with it, in batches of one length."""
    history = np.full(order - 1, BEGIN_ID, np.uint32)
    with text.path.open("rb") as file:
        while len(batch := np.fromfile(file, np.uint32, batch_rows)):
            ids = np.concatenate([history, batch])
            history = ids[1 - order :]
            positions = np.arange(len(ids))
            last_begin = np.maximum.accumulate(np.where(ids == BEGIN_ID, positions, 0))
            lengths = np.minimum(positions - last_begin + 1, order)[order - 1 :]
            windows = np.lib.stride_tricks.sliding_window_view(ids, order)
            for length in range(2, order + 1):
                yield windows[lengths == length, -length:]


def _add_once_each(
    shards: Shards, words: NDArray[np.uint32], seen: int | NDArray[np.int64]
) -> None:
    """Adds one to the adjusted count of each row of `words`, and `seen` to its raw count."""
    # Totalling first keeps a very frequent n-gram from swelling its shard.
    counts = make_records(shards.dtype, words=words, count=1, seen=seen)
    keys = own_key(counts)
    order = keys.argsort()
    shards.add(_total(keys[order], counts.take(order)))


def _total(sorted_keys: Keys, counts: Records) -> Records:
    starts = run_starts(sorted_keys)
    totals = counts.take(starts)
    for name in ("count", "seen"):
        totals[name] = np.add.reduceat(counts[name], starts)
    return totals
