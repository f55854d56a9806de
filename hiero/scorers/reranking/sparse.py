"""The sparse feature sets: aligned word pairs (AL), and rules with their shapes (RU)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from hiero.grammar.rule import Symbol
from hiero.scorers.reranking.candidates import Candidates
from hiero.search.results import Derivation
from hiero.tuning.bleu import Floats, Words

Side = tuple[Symbol, ...]
Name = tuple[str, Side, Side]
"""A feature's kind, source side and target side. NULL is an empty side."""


@dataclass(frozen=True)
class Occurrences:
    """Candidate `rows[i]` has the feature `names[columns[i]]`."""

    names: Sequence[Name]
    rows: NDArray[np.intp]
    columns: NDArray[np.intp]


def word_pairs(source: Words, candidates: Candidates, backward: Floats) -> Occurrences:
    """Each source word with its likeliest target word, and the other target words with NULL."""
    ids, width = candidates.ids, len(candidates.vocabulary) + 1
    everyone = np.arange(len(ids))
    unaligned = ids > 0
    rows, cells = [], []
    for position in range(1, len(source) + 1):
        chosen = backward[position][ids].argmax(axis=1)
        unaligned[everyone, chosen] = False
        rows.append(everyone)
        cells.append(position * width + ids[everyone, chosen])
    rows.append(np.nonzero(unaligned)[0])
    cells.append(ids[unaligned])
    used, columns = np.unique(np.concatenate(cells), return_inverse=True)
    sources = [(), *((word,) for word in source)]
    targets = [(), *((word,) for word in candidates.vocabulary)]
    names = [("pair", sources[cell // width], targets[cell % width]) for cell in used.tolist()]
    return Occurrences(names, np.concatenate(rows), columns)


def rules_and_shapes(derivations: Sequence[Derivation]) -> Occurrences:
    numbers: dict[tuple[Side, Side], int] = {}
    used = [
        numbers.setdefault((step.rule.source, step.rule.target), len(numbers))
        for derivation in derivations
        for step in derivation.steps
    ]
    names: list[Name] = [("rule", source, target) for source, target in numbers]
    names += [("shape", _shape(source), _shape(target)) for source, target in numbers]
    rows = np.repeat(np.arange(len(derivations)), [len(each.steps) for each in derivations])
    columns = np.array(used, dtype=np.intp)
    return Occurrences(names, np.tile(rows, 2), np.concatenate([columns, columns + len(numbers)]))


def _shape(side: Side) -> Side:
    """The side with W for each run of words."""
    symbols = ("W" if isinstance(symbol, str) else symbol for symbol in side)
    return tuple(symbol for symbol, _ in groupby(symbols))
