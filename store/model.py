"""An open model."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Self

import kenlm
import numpy as np
from numpy.typing import NDArray

from hiero.corpus.pairs import AlignedPair
from hiero.corpus.reading import TextPair
from hiero.errors import InputError
from hiero.frontend import Frontend
from hiero.grammar.loading import side_rules
from hiero.grammar.rule import ScoredRule
from hiero.search.rescoring import SentenceScorer
from hiero.search.results import NBest, Translation
from hiero.settings import DecodeOptions, ModelSettings
from hiero.store import schema
from hiero.store.folder import ModelFolder, Stamp, stamp
from hiero.store.live import LiveModel
from hiero.store.store import Store
from hiero.store.versions import FORMAT_VERSION
from hiero.translator import Reranking, Translator

if TYPE_CHECKING:
    from hiero.alignment.aligner import Aligner
    from hiero.reranking.reranker import Reranker

_NO_WORD = 2**32 - 2


class Model:
    """Each call sees all that any process had finished writing before it. Not for two threads."""

    def __init__(self, path: str | os.PathLike[str], options: DecodeOptions | None = None) -> None:
        self.folder = ModelFolder(path)
        self._options = options or DecodeOptions()
        self._open = LiveModel(self.folder, self._options)
        self._aligner: Aligner | None = None
        self._reranker: tuple[Stamp, Reranker | None] = (None, None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._open.close()

    def translate(
        self,
        text: str,
        *,
        nbest: int = 0,
        explain: bool = False,
        terms: Mapping[str, str] | None = None,
    ) -> Translation:
        """Translates one line. The source words of `terms` come out as their targets."""
        _check_text(text, *(terms or ()), *(terms or {}).values())
        live = self._live
        with live.decoding() as decoder:
            decoder.use_weights(live.weights)
            translator = Translator(live.frontend, decoder, live.store.controls)
            return translator.translate(
                text, max(nbest, 0), explain, terms or {}, self._reranking()
            )

    def learn(
        self, source: str, target: str, *, alignment: str | None = None, weight: int = 1
    ) -> None:
        """Adds a pair's rules, and from now on translates `source` as `target`."""
        from hiero.store import updating

        _check_text(source, target, alignment or "")
        alignments = () if alignment is None else (alignment,)
        updating.learn(self, TextPair(source, (target,), alignments), weight)

    def forget(self, source: str, target: str) -> None:
        """Takes out the copy of a pair that was added last, however it was added."""
        from hiero.store import updating

        _check_text(source, target)
        updating.forget(self, TextPair(source, (target,)))

    def stats(self) -> dict[str, int]:
        live = self._live
        store = live.store
        with store.reading():
            return {
                "format_version": FORMAT_VERSION,
                "rules": store.state.rules,
                "pairs": store.state.pairs,
                "changed_pairs": store.state.changed_pairs,
                "taught_pairs": store.controls.size(schema.taught),
                "terms": store.controls.size(schema.glossary),
                "banned_rules": store.controls.size(schema.bans),
                "cache_bytes": live.cache_bytes,
                "cache_budget": self._options.cache_bytes,
            }

    # What follows serves the other parts of hiero, and is not public.

    @property
    def store(self) -> Store:
        return self._live.store

    @property
    def settings(self) -> ModelSettings:
        return self._open.store.settings

    @property
    def frontend(self) -> Frontend:
        return self._open.frontend

    @property
    def weights(self) -> Mapping[str, float]:
        return MappingProxyType(self._live.weights)

    @property
    def feature_names(self) -> tuple[str, ...]:
        return self._live.companions.features.names

    @property
    def lm(self) -> kenlm.Model | None:
        return next((one.model for one in self._open.companions.language_models), None)

    @property
    def rescorer(self) -> SentenceScorer:
        return self._open.companions.load_rescorer()

    @property
    def aligner(self) -> Aligner:
        from hiero.alignment.aligner import Aligner

        self._aligner = self._aligner or Aligner(self.folder.aligner)
        return self._aligner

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
        live = self._live
        with live.decoding() as decoder:
            decoder.use_weights(live.weights if weights is None else weights)
            translator = Translator(live.frontend, decoder, live.store.controls)
            return translator.search(text, size, derivations, rescore)

    def rules(self) -> Iterator[ScoredRule]:
        """Every stored rule that is not banned."""
        live = self._live
        with live.decoding() as decoder:
            for key in live.store.side_keys():
                found = side_rules(decoder.grammar, live.store, self.settings, key)
                yield from (scored for scored, banned in found if not banned)

    def pairs(self) -> Iterator[AlignedPair]:
        store = self.store
        with store.reading():
            yield from store.corpus

    def lexical_probabilities(
        self, source_words: Sequence[str], target_words: Sequence[str]
    ) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """p(target | source) and p(source | target); row 0 and column 0 are the null word's."""
        store = self._open.store
        with self._open.decoding() as decoder:
            ids = (store.source_ids(source_words), store.target_ids(target_words))
            source, target = ([0, *(word or _NO_WORD for word in side)] for side in ids)
            pairs = np.frombuffer(decoder.grammar.word_pairs(source, target), dtype=np.float32)
        pairs = pairs.reshape(len(source), len(target), 2)
        return pairs[..., 0], pairs[..., 1]

    def load_all(self) -> None:
        """Opens the parts that are otherwise left until they are needed."""
        self._reranking()
        if self.folder.rescorer.exists():
            self._open.companions.load_rescorer()
        self.frontend.target("")
        if self.settings.origin == "trained":
            self.aligner.align(["a"], ["a"])

    @property
    def _live(self) -> LiveModel:
        if self._open.store.database.is_current():
            self._open.refresh_files()
        # For a moment during `train --force` there is no folder, and the old model serves on.
        elif self.folder.grammar.exists():
            old, self._open = self._open, LiveModel(self.folder, self._options)
            self._aligner = None
            old.close()
        return self._open

    def _reranking(self) -> Reranking | None:
        if (found := stamp(self.folder.reranker)) != self._reranker[0]:
            from hiero.reranking.reranker import Reranker

            self._reranker = found, Reranker.load(self.folder.reranker) if found else None
        reranker = self._reranker[1]
        if not (reranker and reranker.fits(self._open.weights)):
            return None
        return Reranking(
            reranker.size, reranker.needs_derivations, lambda nbest: reranker.rerank(nbest, self)[0]
        )


def _check_text(*texts: str) -> None:
    for text in texts:
        try:
            text.encode()
        except UnicodeEncodeError:
            raise InputError("the text is not valid Unicode: it has a lone surrogate") from None
