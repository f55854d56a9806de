"""Reads and writes the joint model's file."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero import _native
from hiero.arrays import read_arrays, write_arrays
from hiero.scorers.joint.words import END_ROW, SOURCE_PARTS, START_ROW, TARGET_PARTS, WordRows

Floats = NDArray[np.float32]

_WEIGHTS = ("forward", "backward", "decoder", "from_memory", "from_state", "hidden_bias")


class JointModel:
    """A `SearchScorer`."""

    def __init__(self, path: Path) -> None:
        with read_arrays(path) as arrays:
            self._source, self._target = (
                WordRows(parts, [arrays[f"{side}_{n}"] for n in range(len(parts))])
                for side, parts in (("source", SOURCE_PARTS), ("target", TARGET_PARTS))
            )
            sizes = len(arrays["source"]), len(arrays["target"])
            if sizes != (self._source.size, self._target.size):
                raise ValueError("the words do not fit their tables")
            self.network = _native.JointNetwork(
                (arrays["source"], arrays["source_scales"]),
                (arrays["target"], arrays["target_scales"]),
                arrays["word_bias"],
                [arrays[name].astype(np.float32) for name in _WEIGHTS],
            )

    def attach(self, grammar: _native.Grammar) -> None:
        grammar.add_joint_model(self.network, self.target_row)

    def prepare(self, sentence: _native.Sentence, words: Sequence[str]) -> None:
        sentence.set_joint_rows(self.source_rows(words))

    def source_rows(self, words: Sequence[str]) -> list[list[int]]:
        """For the start, each word and the end, the embedding rows whose sum stands for it."""
        return self.rows_of_sources([words])[0]

    def rows_of_sources(self, sentences: Sequence[Sequence[str]]) -> list[list[list[int]]]:
        """The `source_rows` of several sentences, with each distinct word looked up once."""
        start, end = ([row] * len(SOURCE_PARTS) for row in (START_ROW, END_ROW))
        rows = {word: self._source.rows(word) for word in set().union(*sentences)}
        return [[start, *map(rows.__getitem__, words), end] for words in sentences]

    def target_row(self, word: str) -> int:
        return self._target.row(word)

    def reads(self, word: str) -> bool:
        """Whether the source word has a row of its own."""
        return self._source.has_spelling(word)

    def writes(self, word: str) -> bool:
        """Whether the target word has a row of its own."""
        return self._target.has_spelling(word)


def write_joint_model(
    path: Path,
    source: tuple[WordRows, Floats],
    target: tuple[WordRows, Floats],
    weights: Mapping[str, Floats],
) -> None:
    """Stores the embedding tables in eight bits a number, with a scale for each row."""
    arrays: dict[str, NDArray[np.generic]] = {"word_bias": weights["word_bias"]}
    arrays |= {name: weights[name].astype(np.float16) for name in _WEIGHTS}
    for side, (words, table) in (("source", source), ("target", target)):
        scales = np.maximum(np.abs(table).max(1), 1e-9) / 127
        arrays |= {side: np.round(table / scales[:, None]).astype(np.int8)}
        arrays |= {f"{side}_scales": scales}
        arrays |= {f"{side}_{n}": packed for n, packed in enumerate(words.packed)}
    write_arrays(path, arrays)
