"""Learning the rescorer from aligned pairs."""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array

from hiero.context import rescorer_network as network
from hiero.context.archive import pack_words, write_arrays
from hiero.context.lstm import Floats
from hiero.context.optimizer import Adam, SparseAdam, dropout_mask
from hiero.context.rescorer import BOUNDARY_ROW, link_keys, pad_targets, target_rows, word_hashes
from hiero.context.sampling import sample
from hiero.context.vocabulary import UNKNOWN_ROW, Vocabulary
from hiero.corpus.pairs import AlignedPair
from hiero.errors import InputError
from hiero.resources import Resources

_TRAINING_WORDS = 3_000_000  # Of both sides, over all passes; this bounds both time and memory.
_MAX_PASSES = 6
_BATCH_SOURCE_WORDS = 360
_RATE, _EMBEDDING_RATE, _OUTPUT_RATE, _DECAY = 0.004, 0.02, 0.01, 0.05
_WORD_DROPOUT = 0.03
_DROPOUT = 0.1
_GUIDANCE = 0.5
_SAMPLED_RIVALS = 256
_KEPT_TRANSLATIONS = 10


@dataclass(frozen=True, slots=True)
class _Example:
    source: tuple[str, ...]
    target: tuple[str, ...]
    links: NDArray[np.int16]
    """(2, links of all alignments): source positions, then target positions."""

    def __len__(self) -> int:
        return len(self.source) + len(self.target)


def train_rescorer(pairs: Iterable[AlignedPair], path: Path, resources: Resources) -> None:
    """Writes the file that `Rescorer` reads, from a sample of `pairs`."""
    examples = sample((_example(pair) for pair in pairs if pair.source), len, _TRAINING_WORDS)
    if not examples:
        raise InputError("there are no sentence pairs to learn the rescorer from")
    rng = np.random.default_rng(0)
    batches = _plan_batches(examples, rng)
    learner = _Learner(examples, len(batches), rng)
    for step, batch in enumerate(batches, 1):
        learner.learn(step, batch)
        resources.progress("Learning the rescorer", step, len(batches))
    arrays = {
        "words": pack_words(learner.vocabulary.words),
        "endings": pack_words(learner.vocabulary.endings),
        "target_words": pack_words(list(learner.target_rows)),
        "translations": _usual_translations(examples, learner.vocabulary, learner.target_rows),
        "links": _distinct_links(examples),
        **{name: table.astype(np.float16) for name, table in learner.tables.items()},
    }
    write_arrays(path, {**arrays, **learner.weights})


def _example(pair: AlignedPair) -> _Example:
    links = np.array([*chain.from_iterable(pair.alignments)], np.int16).reshape(-1, 2).T.copy()
    return _Example(tuple(map(sys.intern, pair.source)), tuple(map(sys.intern, pair.target)), links)


def _plan_batches(examples: list[_Example], rng: np.random.Generator) -> list[list[_Example]]:
    """Every batch of every pass. In each, sources have one length and targets nearly so."""
    by_length = defaultdict(list)
    for example in examples:
        by_length[len(example.source)].append(example)
    batches = []
    for _ in range(min(_TRAINING_WORDS // sum(map(len, examples)), _MAX_PASSES)):
        one_pass = []
        for length, group in by_length.items():
            order = np.argsort([len(example) for example in group] + 2 * rng.random(len(group)))
            count = min(length * len(group) // _BATCH_SOURCE_WORDS + 1, len(group))
            one_pass += [[group[at] for at in part] for part in np.array_split(order, count)]
        batches += [one_pass[number] for number in rng.permutation(len(one_pass))]
    return batches


def _distinct_links(examples: list[_Example]) -> NDArray[np.uint32]:
    keys = [
        link_keys(word_hashes(each.source)[each.links[0]], word_hashes(each.target)[each.links[1]])
        for each in examples
    ]
    return np.unique(np.concatenate(keys))


def _usual_translations(
    examples: list[_Example], vocabulary: Vocabulary, rows: dict[str, int]
) -> NDArray[np.uint16]:
    """For each source row, the target rows that it is most often linked to."""
    sources, targets = [], []
    for example in examples:
        sources += vocabulary.rows(example.source)[0, example.links[0]].tolist()
        targets += [rows.get(example.target[at], UNKNOWN_ROW) for at in example.links[1].tolist()]
    shape = vocabulary.size, len(rows) + BOUNDARY_ROW + 1
    counts = coo_array((np.ones(len(sources), np.int32), (sources, targets)), shape).tocsr()
    translations = np.zeros((vocabulary.size, _KEPT_TRANSLATIONS), np.uint16)
    for row, line in enumerate(translations):
        own = slice(counts.indptr[row], counts.indptr[row + 1])
        best = counts.indices[own][np.argsort(-counts.data[own], stable=True)[: len(line)]]
        line[: len(best)] = best
    return translations


class _Learner:
    def __init__(self, examples: list[_Example], steps: int, rng: np.random.Generator) -> None:
        self._rng = rng
        self.vocabulary = Vocabulary.of(chain.from_iterable(each.source for each in examples))
        seen = Counter(chain.from_iterable(each.target for each in examples))
        self.target_rows = target_rows(Vocabulary.of(seen.elements()).words)
        known = [seen[word] for word in self.target_rows]
        counts = np.array([seen.total() - sum(known) + 1, len(examples), *known])
        self._frequencies = counts / counts.sum()
        self._sampling_rates = np.minimum(_SAMPLED_RIVALS * counts**0.5 / (counts**0.5).sum(), 1)

        self.weights = network.initial_weights(rng)
        self.tables = {
            "source": rng.normal(0, 0.1, (self.vocabulary.size, network.WIDTH)).astype(np.float32),
            "target": rng.normal(0, 0.1, (len(counts), network.WIDTH)).astype(np.float32),
            "output": rng.normal(0, 0.03, (len(counts), network.WIDTH + 1)).astype(np.float32),
        }
        self.tables["output"][:, -1] = np.log(self._frequencies)  # The bias.
        self._adam = Adam(self.weights, steps, _RATE, _DECAY)
        self._table_adams = {
            name: SparseAdam(
                table, steps, _OUTPUT_RATE if name == "output" else _EMBEDDING_RATE, _DECAY
            )
            for name, table in self.tables.items()
        }

    def learn(self, step: int, batch: list[_Example]) -> None:
        rng, width = self._rng, network.WIDTH
        words = [word for example in batch for word in example.source]
        rows = self.vocabulary.rows(words)
        rows[0, rng.random(len(words)) < _WORD_DROPOUT] = UNKNOWN_ROW
        padded, is_real = pad_targets(self.target_rows, [example.target for example in batch])
        source = self.tables["source"][rows].sum(0).reshape(len(batch), -1, width)
        target = self.tables["target"][padded[:, :-1]]
        shapes = source.shape, target.shape, (*is_real.shape, 2 * width)
        source_kept, target_kept, kept = (dropout_mask(rng, shape, _DROPOUT) for shape in shapes)
        encoding = network.Encoding(self.weights, source * source_kept)
        decoding = network.decode(self.weights, encoding.memory, target * target_kept, kept)

        d_output = np.zeros_like(target)
        d_output[is_real] = self._predict(step, decoding.output[is_real], padded[:, 1:][is_real])
        guide = np.zeros((*padded.shape, source.shape[1]), np.float32)
        for lines, example in zip(guide, batch, strict=True):
            lines[example.links[1] + 1, example.links[0]] = 1
        guide *= _GUIDANCE / np.maximum(guide.sum(-1, keepdims=True), 1)
        found, d_memory, d_target = network.decoding_gradients(
            self.weights, decoding, d_output, guide
        )
        found_too, d_source = encoding.gradients(d_memory)

        self._adam.update(step, found | found_too)
        d_source = (d_source * source_kept).reshape(-1, width)
        self._table_adams["source"].update(step, rows.ravel(), np.concatenate([d_source] * 2))
        d_target = (d_target * target_kept)[is_real]
        self._table_adams["target"].update(step, padded[:, :-1][is_real], d_target)

    def _predict(self, step: int, output: Floats, expected: NDArray[np.int32]) -> Floats:
        """Trains the output table by sampled softmax, and returns the gradient of `output`."""
        is_rival = self._rng.random(len(self._sampling_rates)) < self._sampling_rates
        is_rival[expected] = True
        rivals = np.flatnonzero(is_rival).astype(np.int32)
        # A rival stands for 1 / chance words like it, most of which this batch leaves out.
        absent = np.exp(-self._frequencies[rivals] * len(expected))
        chances = 1 - (1 - self._sampling_rates[rivals]) * absent
        table = self.tables["output"][rivals]
        table[:, -1] -= np.log(chances)
        with_bias = np.concatenate([output, np.ones_like(output[:, :1])], 1)
        d_scores = network.softmax(with_bias @ table.T)
        d_scores[np.arange(len(expected)), rivals.searchsorted(expected)] -= 1
        self._table_adams["output"].update(step, rivals, d_scores.T @ with_bias)
        return d_scores @ table[:, :-1]
