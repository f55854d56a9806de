"""The taught part of an open model: its lessons, glossary, bans and tuned weights."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from types import MappingProxyType
from typing import TYPE_CHECKING

from hiero.errors import HieroError, ModelError
from hiero.files import Stamp, stamp
from hiero.learning.finding import ExampleFinder
from hiero.model.base import Base
from hiero.model.files.integrity import cut_weights
from hiero.pairs import MAX_PAIR_WORDS
from hiero.search.decoder import Decoder
from hiero.search.results import NBest
from hiero.search.weights import read_weights
from hiero.store.store import Store
from hiero.text.written import LONGEST_SECTION
from hiero.translation.confidence import DEFAULT_ESTIMATOR, Estimator, Signals
from hiero.translation.keeping.evidence import Evidence
from hiero.translation.request import Request
from hiero.translation.results import NearestPair, Translation
from hiero.translation.translator import Reranking, Translator

if TYPE_CHECKING:
    from hiero.scorers.reranking.reranker import Reranker


class Project:
    """Translates with a base, in the way that a user has taught and tuned.

    A model is its own default project: the project's tables are in the base's database, and its
    weights and reranker are in the base's folder. Its attributes change only in `refresh`.
    """

    def __init__(self, base: Base) -> None:
        self.base = base
        self.folder = base.folder
        self._open()

    def refresh(self) -> None:
        """Takes up the files that other processes have written or replaced, the base's too."""
        base = self.base
        base.refresh()
        if base.store is not self.store:
            self._open()
        elif base.store.is_current():
            self._reload_weights()

    def translate(self, request: Request) -> Translation:
        terms = (len(side) for term in (request.terms or {}).items() for side in term)
        if max(len(request.text) * max(request.nbest, 1), *terms, 0) <= LONGEST_SECTION:
            return self._translate(request, [request])
        from hiero.translation.long_texts import cut

        with self.base.lending_memory() as reserve:
            return self._translate(request, cut(request, self.base.frontend, reserve))

    def search(
        self,
        text: str,
        size: int,
        *,
        weights: Mapping[str, float] | None = None,
        derivations: bool = False,
        rescore: bool = False,
    ) -> NBest:
        """The decoder's own n-best list, with no reranker, taught reply or glossary."""
        request = Request(text, nbest=size, explain=derivations)
        with self.decoding(weights) as decoder:
            return self._translator(decoder, request).search(rescore)

    def signals(self, text: str) -> tuple[str, Signals] | None:
        """A sentence's translation and the signals of its confidence, if the search made it."""
        with self.decoding() as decoder:
            return self._translator(decoder, Request(text)).signals(self._reranking())

    @contextmanager
    def decoding(self, weights: Mapping[str, float] | None = None) -> Iterator[Decoder]:
        """Yields the base's decoder, set to this project's lessons and its weights or `weights`."""
        with self.base.decoding() as decoder:
            decoder.examples = self._examples
            decoder.use_weights(self.weights if weights is None else weights)
            yield decoder

    def load_all(self) -> None:
        """Reads the files that are otherwise left until they are needed, the base's too."""
        self._reranking()
        self._stored_estimator()
        self.base.load_all()

    def _translate(self, request: Request, sections: Sequence[Request]) -> Translation:
        with self.decoding() as decoder:
            translator = self._translator(decoder, request, self._stored_estimator())
            found = translator.translate(self._reranking(), sections)
            if found.explanation is None:
                return found
            nearest = self._nearest(request.text)
            return replace(found, explanation=replace(found.explanation, nearest=nearest))

    def _translator(
        self, decoder: Decoder, request: Request, estimator: Estimator = DEFAULT_ESTIMATOR
    ) -> Translator:
        frontend, controls = self.base.frontend, self.store.controls
        evidence = Evidence(self.store, decoder.grammar)
        return Translator(frontend, decoder, controls, evidence, request, estimator)

    def _open(self) -> None:
        """Starts afresh for the base's present grammar, whose weights must be readable."""
        self._weights_stamp = stamp(self.folder.weights)
        self.weights = self._read_weights()
        self._feature_names = self.base.feature_names
        self.store: Store = self.base.store
        self._examples = ExampleFinder(self.store)
        self._reranker: tuple[Stamp, Reranker | None] = (None, None)
        self._estimator: tuple[Stamp, Estimator] = (None, DEFAULT_ESTIMATOR)

    def _stored_estimator(self) -> Estimator:
        if (found := stamp(self.folder.confidence)) != self._estimator[0]:
            self._estimator = found, Estimator.load(self.folder.confidence)
        return self._estimator[1]

    def _reload_weights(self) -> None:
        """A weights file that cannot be read is reported once, and the old weights stay."""
        if (names := self.base.feature_names) != self._feature_names:
            self._feature_names = names
            self.weights = MappingProxyType({name: self.weights.get(name, 0.0) for name in names})
        if (found := stamp(self.folder.weights)) != self._weights_stamp:
            self._weights_stamp = found
            try:
                self.weights = self._read_weights()
            except ModelError as error:
                _warn(f"{error}; the old weights stay")

    def _read_weights(self) -> Mapping[str, float]:
        features = self.base.scoring.features
        try:
            given = read_weights(self.folder.weights, features.names)
        except HieroError as error:
            raise ModelError(f"{error}; correct it, or restore it from a backup") from error
        if finding := cut_weights(self.folder, features.names):
            _warn(str(finding))
        return MappingProxyType(features.complete(given))

    def _reranking(self) -> Reranking | None:
        """None unless a reranker was trained for the present weights."""
        if (found := stamp(self.folder.reranker)) != self._reranker[0]:
            from hiero.scorers.reranking.reranker import Reranker

            self._reranker = found, Reranker.load(self.folder.reranker) if found else None
        reranker = self._reranker[1]
        if reranker is None or not reranker.fits(self.weights):
            return None
        return Reranking(
            reranker.size,
            reranker.needs_derivations,
            lambda nbest: reranker.rerank(nbest, self.base)[0],
        )

    def _nearest(self, text: str) -> NearestPair | None:
        frontend = self.base.frontend
        words = frontend.source(text).words
        near = self._examples.nearest(words) if 0 < len(words) <= MAX_PAIR_WORDS else None
        if near is None:
            return None
        return NearestPair(*frontend.prose(near.source, near.target), near.similarity)


def _warn(message: str) -> None:
    import logging

    logging.getLogger("hiero").warning("%s", message)
