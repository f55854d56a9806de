"""BLEU, chrF and TER, as sacreBLEU computes them."""

from abc import abstractmethod
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np
from sacrebleu.metrics.base import Metric as SacreMetric
from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF
from sacrebleu.metrics.ter import TER

from hiero.metrics.metric import Metric, Preparation, References, Statistics


class _Adapter(Metric):
    """Wraps a sacreBLEU metric, by the two private methods that its own significance tests use."""

    def __init__(self, references: References, preparation: Preparation) -> None:
        self._metric = self._create(list(zip_longest(*references)), preparation)
        self.signature = str(self._metric.get_signature())

    @abstractmethod
    def _create(self, streams: Sequence[Sequence[str]], preparation: Preparation) -> SacreMetric:
        """`streams` holds every line's first reference, then every line's second, and so on."""

    def statistics(self, hypotheses: Sequence[str]) -> Statistics:
        return np.array(self._metric._extract_corpus_statistics(hypotheses, None), dtype=np.float64)

    def score(self, totals: Statistics) -> float:
        return float(self._metric._compute_score_from_stats(totals.tolist()).score)


class Bleu(_Adapter):
    def _create(self, streams: Sequence[Sequence[str]], preparation: Preparation) -> SacreMetric:
        return BLEU(
            lowercase=preparation.lowercase,
            tokenize=preparation.tokenizer,
            force=True,
            references=streams,
        )


class Chrf(_Adapter):
    def _create(self, streams: Sequence[Sequence[str]], preparation: Preparation) -> SacreMetric:
        return CHRF(lowercase=preparation.lowercase, references=streams)


class Ter(_Adapter):
    """TER with sacreBLEU's defaults: case is ignored, and words are split at spaces."""

    max_words = 500

    def _create(self, streams: Sequence[Sequence[str]], preparation: Preparation) -> SacreMetric:
        return TER(references=streams)
