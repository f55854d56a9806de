"""Decodes a dev set into a pool of n-best lists, and writes each better set of weights at once."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from hiero.checksums import replace_recorded
from hiero.model.model import Model
from hiero.pipelines.tuning.decoding import DevDecoder
from hiero.pipelines.tuning.dev_set import DevSentence
from hiero.search.limits import FULL_SEARCH
from hiero.search.weights import format_weights
from hiero.tuning.bleu import Floats, Words, bleu, length_ratio
from hiero.tuning.length import LengthControl
from hiero.tuning.pool import Pool

Weights = Mapping[str, float]

_LEAST_SAMPLE = 200
"""The length of about this many translations shows whether a pass is worth finishing."""
_CORRECTIONS_OF_A_SAMPLE = 2


class Passes:
    """A pass decodes a sample of the sentences first. In a small dev set, that is all of them."""

    def __init__(
        self, model: Model, decoder: DevDecoder, size: int, report: Callable[[str], None]
    ) -> None:
        """`size` is that of the n-best lists."""
        self._project, self._decoder, self._size = model.project, decoder, size
        self._report = report
        self.pool = Pool([sentence.references for sentence in decoder.sentences])
        self.scores: list[float] = []
        """The dev BLEU of each finished pass."""
        numbers = range(len(decoder.sentences))
        stride = max(len(numbers) // _LEAST_SAMPLE, 1)
        self._sample, self._rest = numbers[::stride], [at for at in numbers if at % stride]
        self._whole_over_sample = 1.0
        """The length ratio of the last finished pass, divided by that of its sample."""

    def score_apart(self, label: str, weights: Weights, later: int) -> None:
        """A pass whose lists stay out of the pool. `later` is the most passes that may follow."""
        sentences = self._decoder.sentences
        apart = Pool([sentence.references for sentence in sentences])
        totals = self._add(weights, range(len(sentences)), later * len(sentences), apart)
        self._record(label, weights, totals, apart)

    def decode(
        self, label: str, weights: Weights, control: LengthControl | None, later: int
    ) -> tuple[Weights, Floats]:
        """A pass, with another word bonus if the length is far off.

        Returns the weights that it ended with, and their BLEU statistics.
        """
        ahead = later * len(self._decoder.sentences)
        sampled = self._add(weights, self._sample, ahead + len(self._rest))
        shown = label
        for _ in range(_CORRECTIONS_OF_A_SAMPLE if self._rest else 1):
            ratio = length_ratio(sampled)
            if not (control and (step := control.step(ratio * self._whole_over_sample))):
                break
            # The first pass is always finished. Only better weights may replace the stored ones,
            # and lists of two lengths show the optimiser more than lists of one.
            if not (self._rest and self.scores):
                self._finish(label, weights, sampled, ahead)
            weights = {**weights, "words": float(f"{weights['words'] + step:.6g}")}
            sampled = self._add(weights, self._sample, ahead + len(self._rest))
            control.observe(step, length_ratio(sampled) - ratio)
            shown = f"{label}, length corrected"
        return weights, self._finish(shown, weights, sampled, ahead)

    def _finish(self, label: str, weights: Weights, sampled: Floats, ahead: int) -> Floats:
        totals = sampled + self._add(weights, self._rest, ahead)
        if of_sample := length_ratio(sampled):
            self._whole_over_sample = length_ratio(totals) / of_sample
        self._record(label, weights, totals, self.pool)
        return totals

    def _add(
        self, weights: Weights, numbers: Sequence[int], ahead: int, apart: Pool | None = None
    ) -> Floats:
        """Pools the lists of these sentences, and returns the statistics of their best.

        A pool that is `apart` takes only each best translation.
        """
        pool, size = (self.pool, self._size) if apart is None else (apart, 1)
        lists = self._decoder.map(partial(_search, weights, size), "Tuning", ahead, numbers)
        found = [pool.add(at, *nbest) for at, nbest in zip(numbers, lists, strict=True)]
        totals: Floats = np.sum(found, axis=0)
        return totals

    def _record(self, label: str, weights: Weights, totals: Floats, pool: Pool) -> None:
        score = float(bleu(totals))
        is_best = score > max(self.scores, default=-1)
        self.scores.append(score)
        if is_best and weights != self._project.weights:
            with replace_recorded(self._project.folder.weights, keeps_text=True) as path:
                path.write_text(format_weights(weights), encoding="utf-8")
        self._report(
            f"{label}: dev BLEU {score:.2f}, length ratio {length_ratio(totals):.3f},"
            f" {len(pool):,} candidates{', kept' if is_best else ''}"
        )


def _search(
    weights: Weights, size: int, model: Model, sentence: DevSentence
) -> tuple[list[Words], Floats]:
    """A sentence's n-best translations, in whole words, and their feature values."""
    project = model.project
    nbest = project.search(sentence.source, size, weights=weights, limits=FULL_SEARCH, rescore=True)
    whole_words = project.base.frontend.whole_words
    return [whole_words(one.words) for one in nbest.hypotheses], nbest.feature_matrix()
