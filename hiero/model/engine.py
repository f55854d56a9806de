"""An open model as the rest of hiero uses it: its search, its rules and its parts."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from types import MappingProxyType
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import NDArray

from hiero.grammar.loading import side_rules
from hiero.grammar.rule import ScoredRule
from hiero.learning.recall import Recall
from hiero.lm.loading import NgramModel
from hiero.model import memory
from hiero.model.companions import Companions
from hiero.model.contents import Contents
from hiero.model.folder import ModelFolder
from hiero.model.frontend import Frontend
from hiero.model.translator import Reranking, Translator
from hiero.pairs import MAX_PAIR_WORDS, AlignedPair
from hiero.search.decoder import Decoder
from hiero.search.results import NBest, NearestPair, Translation
from hiero.settings import DecodeOptions, ModelSettings, TextFormat, XmlInput
from hiero.store.store import Store
from hiero.store.tables.state import State
from hiero.store.versions import FORMAT_VERSION

if TYPE_CHECKING:
    from hiero.alignment.aligner import Aligner

_NO_WORD = 2**32 - 2


class Engine:
    """Each call sees all that any process had finished writing before it. Not for two threads."""

    def __init__(self, path: str | os.PathLike[str], options: DecodeOptions | None = None) -> None:
        self.folder = ModelFolder(path)
        options = options or DecodeOptions()
        memory.check(self.folder, options)
        self._contents = Contents(self.folder, options)
        self._decoder: Decoder | None = None
        self._decoder_saw: tuple[Companions, tuple[int, int], State] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._decoder = self._decoder_saw = None
        self._contents.close()

    @property
    def store(self) -> Store:
        return self._current().store

    @property
    def settings(self) -> ModelSettings:
        return self._contents.store.settings

    @property
    def frontend(self) -> Frontend:
        return self._contents.frontend

    @property
    def companions(self) -> Companions:
        return self._contents.companions

    @property
    def weights(self) -> Mapping[str, float]:
        return MappingProxyType(self._current().weights)

    @property
    def feature_names(self) -> tuple[str, ...]:
        return self._current().companions.features.names

    @property
    def lm(self) -> NgramModel | None:
        return next((one.model for one in self.companions.language_models), None)

    @property
    def aligner(self) -> Aligner:
        return self._contents.aligner

    def translate(
        self,
        text: str,
        *,
        nbest: int = 0,
        explain: bool = False,
        terms: Mapping[str, str] | None = None,
        format: TextFormat | None = None,
        xml_input: XmlInput | None = None,
        chosen: Mapping[str, str] | None = None,
    ) -> Translation:
        with self._translating() as translator:
            reranking = self._reranking()
            found = replace(translator, chosen=chosen or {}).translate(
                text, max(nbest, 0), explain, terms or {}, reranking, format, xml_input
            )
            if found.explanation is None:
                return found
            return replace(
                found, explanation=replace(found.explanation, nearest=self._nearest(text))
            )

    def search(
        self,
        text: str,
        size: int,
        *,
        weights: Mapping[str, float] | None = None,
        derivations: bool = False,
        rescore: bool = False,
    ) -> NBest:
        """The decoder's own list, with no reranker, taught pair or glossary."""
        with self._translating(weights) as translator:
            return translator.search(text, size, derivations, rescore)

    def rules(self) -> Iterator[ScoredRule]:
        """Every stored rule that is not banned."""
        store = self.store
        with self.decoding() as decoder:
            for key in store.side_keys():
                found = side_rules(decoder.grammar, store, self.settings, key)
                yield from (scored for scored, banned in found if not banned)

    def pairs(self) -> Iterator[AlignedPair]:
        store = self.store
        with store.reading():
            yield from store.corpus

    def stats(self) -> dict[str, int]:
        store = self.store
        with store.reading():
            return {
                "format_version": FORMAT_VERSION,
                "rules": store.state.rules,
                "pairs": store.state.pairs,
                "changed_pairs": store.state.changed_pairs,
                "tiers": len(store.tier_ids()),
                **store.controls.sizes(),
                "cache_bytes": self._decoder.grammar.cache_bytes() if self._decoder else 0,
                "cache_budget": self.companions.options.cache_bytes,
            }

    def lexical_probabilities(
        self, source_words: Sequence[str], target_words: Sequence[str]
    ) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """p(target | source) and p(source | target); row 0 and column 0 are the null word's."""
        store = self._contents.store
        with self.decoding() as decoder:
            ids = (store.source_ids(source_words), store.target_ids(target_words))
            source, target = ([0, *(word or _NO_WORD for word in side)] for side in ids)
            pairs = np.frombuffer(decoder.grammar.word_pairs(source, target), dtype=np.float32)
        pairs = pairs.reshape(len(source), len(target), 2)
        return pairs[..., 0], pairs[..., 1]

    def load_all(self) -> None:
        """Opens the parts that are otherwise left until they are needed."""
        self._reranking()
        for load in self.companions.rescorers.values():
            load()
        self.frontend.target("")
        if self.settings.origin == "trained":
            self.aligner.align(["a"], ["a"])

    @contextmanager
    def decoding(self) -> Iterator[Decoder]:
        """One snapshot of the store, and a decoder whose caches agree with it."""
        store, parts = self._contents.store, self.companions
        with store.reading():
            seen_parts, seen_base, seen_state = self._decoder_saw or (None, None, None)
            base = store.state.generation, store.failed_writes
            if seen_parts is not parts or seen_base != base:
                self._decoder = None  # Its caches go before the new one's come.
            if self._decoder is None:
                self._decoder = Decoder(
                    *(store, store.settings, parts.options),
                    *(parts.features, parts.language_models, parts.order_model),
                    parts.rescorers,
                    Recall(store),
                    parts.load_morphology,
                    parts.joint_model,
                )
                store.sync_tiers_and_bans(self._decoder.grammar)
            elif store.state != seen_state:
                store.sync_tiers_and_bans(self._decoder.grammar)
            self._decoder_saw = parts, base, store.state
            yield self._decoder

    def _current(self) -> Contents:
        self._contents = self._contents.current()
        return self._contents

    @contextmanager
    def _translating(self, weights: Mapping[str, float] | None = None) -> Iterator[Translator]:
        contents = self._current()
        with self.decoding() as decoder:
            decoder.use_weights(contents.weights if weights is None else weights)
            yield Translator(contents.frontend, decoder, contents.store.controls)

    def _nearest(self, text: str) -> NearestPair | None:
        words = self.frontend.source(text).words
        near = (
            Recall(self._contents.store).nearest(words)
            if 0 < len(words) <= MAX_PAIR_WORDS
            else None
        )
        if near is None:
            return None
        return NearestPair(*self.frontend.prose(near.source, near.target), near.similarity)

    def _reranking(self) -> Reranking | None:
        reranker = self._contents.reranker()
        if reranker is None:
            return None
        return Reranking(
            reranker.size, reranker.needs_derivations, lambda nbest: reranker.rerank(nbest, self)[0]
        )
