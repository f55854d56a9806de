"""The counts that Kneser-Ney smoothing starts from."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.lm.ngrams import Keys, Records, make_records, ngram_type, own_key, run_starts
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
    """In order of first appearance, after <unk>, <s> and </s>."""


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


def count_type(length: int) -> np.dtype[np.void]:
    return ngram_type(length, count=np.int64)


def adjusted_counts(
    text: NumberedText, order: int, workspace: Workspace, shard_count: int
) -> Iterator[tuple[int, Records]]:
    """Yields (length, batch of distinct n-grams) from the longest down, a batch for each shard.

    The longest n-grams, and those that start a sentence, count their occurrences. Any other
    counts the different words that precede it.
    """
    partial = {
        length: Shards(workspace, shard_count, count_type(length), own_key)
        for length in range(1, order + 1)
    }
    for words in _occurrences(text, order, workspace.batch_rows):
        _add_once_each(partial[words.shape[1]], words)
    for length in range(order, 0, -1):
        for shard in range(shard_count):
            counts = _total(*partial[length].pop(shard))
            if length > 1:
                _add_once_each(partial[length - 1], counts["words"][:, 1:])
            yield length, counts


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


def _add_once_each(shards: Shards, words: NDArray[np.uint32]) -> None:
    # Totalling first keeps a very frequent n-gram from swelling its shard.
    counts = make_records(shards.dtype, words=words, count=1)
    keys = own_key(counts)
    order = keys.argsort()
    shards.add(_total(keys[order], counts.take(order)))


def _total(sorted_keys: Keys, counts: Records) -> Records:
    starts = run_starts(sorted_keys)
    totals = counts.take(starts)
    totals["count"] = np.add.reduceat(counts["count"], starts)
    return totals
