"""Writing KenLM's trie, with compressed pointers and perhaps quantised. See `trie_shape`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from hiero.lm.layouts.binary import Header, Kind, murmur_hash
from hiero.lm.layouts.quantization import Histogram, Quantizer
from hiero.lm.layouts.trie_order import TrieOrder, first_words
from hiero.lm.layouts.trie_shape import QUANTIZER_VERSION, Level, trie_shape
from hiero.lm.ngrams import BackoffModel, make_records
from hiero.lm.workspace import Workspace
from hiero.resources import Progress
from hiero.work.shards import Records

_STAGE = "Writing the language model"
_MOST_HIGH_BITS = 64
_UNIGRAM = np.dtype([("prob", "<f4"), ("backoff", "<f4"), ("pointer", "<u8")])


def write_trie(
    model: BackoffModel, path: Path, bits: int | None, workspace: Workspace, progress: Progress
) -> None:
    """Writes `model`, which must hold the context and the suffix of each of its n-grams.

    Probabilities and backoffs are quantised to `bits`, or are exact if that is None.
    """
    counts = tuple(section.count for section in model.sections)
    header = Header(Kind.QUANTIZED_ARRAY_TRIE if bits else Kind.ARRAY_TRIE, counts)
    shape = trie_shape(header, (bits, bits) if bits else None, _MOST_HIGH_BITS)
    # A word's id is the rank of its hash. <unk> is what a failed lookup gives, and stays 0.
    hashes = np.fromiter(map(murmur_hash, model.vocabulary), "<u8", counts[0])
    by_hash = np.concatenate([[0], hashes[1:].argsort() + 1])
    ordered = TrieOrder(counts, by_hash.argsort().astype(np.uint32), workspace)

    quantizers = []
    for length, section in enumerate(model.sections, 1):
        progress(_STAGE, length - 1, 2 * len(counts))
        probs, backoffs = Histogram(), Histogram()
        for batch in section.batches:
            ordered.add(batch)
            probs.add(batch["prob"])
            backoffs.add(batch["backoff"][batch["backoff"] != 0])
        pair = [(probs, False), (backoffs, True)][: 1 if length == len(counts) else 2]
        quantizers.append([Quantizer(one, bits, keeps_zeros=z) for one, z in pair] if bits else [])

    with path.open("wb") as file:
        file.write(bytes(header) + (counts[0] - 1).to_bytes(8, "little"))
        file.write(hashes[by_hash[1:]].tobytes() + bytes(8))
        if bits:
            file.write(bytes([QUANTIZER_VERSION, bits, bits]).ljust(8, b"\0"))
            file.writelines(one.table.tobytes() for pair in quantizers[1:] for one in pair)
        writers: list[_UnigramWriter | _LevelWriter] = [
            _UnigramWriter(file, shape.unigrams),
            *(_LevelWriter(file, *one) for one in zip(shape.levels, quantizers[1:], strict=True)),
        ]
        _write_levels(ordered, writers, counts, progress)
        file.seek(shape.spellings)
        file.writelines(model.vocabulary[word] + b"\0" for word in by_hash)


def _write_levels(
    ordered: TrieOrder,
    writers: Sequence["_UnigramWriter | _LevelWriter"],
    counts: tuple[int, ...],
    progress: Progress,
) -> None:
    written = np.zeros(len(counts), np.int64)
    for levels in ordered.ranges():
        for level, ngrams in enumerate(levels[:-1]):
            pointers = written[level + 1] + levels[level + 1]["key"].searchsorted(ngrams["key"])
            writers[level].write(ngrams, pointers)
        writers[-1].write(levels[-1], np.zeros(len(levels[-1]), np.int64))
        written += [len(ngrams) for ngrams in levels]
        progress(_STAGE, sum(counts) + int(written.sum()), 2 * sum(counts))
    for writer, last_pointer in zip(writers, (*counts[1:], 0), strict=True):
        writer.finish(last_pointer)


class _UnigramWriter:
    def __init__(self, file: BinaryIO, start: int) -> None:
        self._file = file
        self._place = start

    def write(self, ngrams: Records, pointers: NDArray[np.int64]) -> None:
        self._append(prob=ngrams["prob"], backoff=ngrams["backoff"], pointer=pointers)

    def finish(self, last_pointer: int) -> None:
        self._append(pointer=[last_pointer], prob=0, backoff=0)

    def _append(self, **columns: Any) -> None:
        self._file.seek(self._place)
        self._place += self._file.write(make_records(_UNIGRAM, **columns).tobytes())


class _LevelWriter:
    def __init__(self, file: BinaryIO, level: Level, quantizers: Sequence[Quantizer]) -> None:
        self._file = file
        self._level = level
        self._quantizers = quantizers
        self._place = level.rows
        self._odd_bits = np.empty(0, np.uint8)
        self._row_count = 0
        self._array_filled = 0

    def write(self, ngrams: Records, pointers: NDArray[np.int64]) -> None:
        level = self._level
        values = [ngrams["prob"], ngrams["backoff"]][: 2 if level.backoff_bits else 1]
        fields: list[tuple[NDArray[Any], int]]
        if self._quantizers:
            codes = (one.encode(each) for one, each in zip(self._quantizers, values, strict=True))
            fields = [(each, level.prob_bits) for each in codes][::-1]  # The backoff comes first.
        else:
            floats = (each.view(np.uint32) for each in values)
            fields = list(zip(floats, (level.prob_bits, level.backoff_bits), strict=False))
        self._append([(first_words(ngrams), level.word_bits), *fields], pointers)

    def finish(self, last_pointer: int) -> None:
        level = self._level
        widths = level.word_bits, level.prob_bits, level.backoff_bits
        self._append([(np.zeros(1), width) for width in widths], np.array([last_pointer]))
        self._write_at(self._place, np.packbits(self._odd_bits, bitorder="little").tobytes())
        if level.array_size:
            # The pointer array starts with its version, 0, and the limit on high bits.
            self._write_at(level.start, bytes([0, _MOST_HIGH_BITS]))

    def _append(self, fields: list[tuple[NDArray[Any], int]], pointers: NDArray[np.int64]) -> None:
        """Appends rows. Each field is a column of numbers, and how many low bits to keep of
        each."""
        if not len(pointers):
            return
        level = self._level
        if level.array_size:
            highs = pointers >> level.pointer_bits
            reached = np.arange(self._array_filled, highs[-1] + 1)
            firsts = (self._row_count + highs.searchsorted(reached)).astype("<u8")
            self._write_at(level.array + 8 * self._array_filled, firsts.tobytes())
            self._array_filled += len(reached)
        self._row_count += len(pointers)
        rows = np.hstack([_low_bits(*field) for field in (*fields, (pointers, level.pointer_bits))])
        bits = np.concatenate([self._odd_bits, rows.ravel()])
        whole = len(bits) // 8
        self._write_at(self._place, np.packbits(bits[: 8 * whole], bitorder="little").tobytes())
        self._place += whole
        self._odd_bits = bits[8 * whole :].copy()

    def _write_at(self, place: int, content: bytes) -> None:
        self._file.seek(place)
        self._file.write(content)


def _low_bits(numbers: NDArray[Any], width: int) -> NDArray[np.uint8]:
    as_bytes = numbers.astype("<u8").view(np.uint8).reshape(-1, 8)
    return np.unpackbits(as_bytes, axis=1, count=width, bitorder="little")
