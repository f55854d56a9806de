"""The taught part of an open model: its lessons, glossary, bans and tuned weights."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING

from hiero.files import Stamp, stamp
from hiero.learning.finding import ExampleFinder
from hiero.learning.memory import Memory
from hiero.model.bans import keys_in_base
from hiero.model.base import Base, open_store_of
from hiero.model.bases import Bases, changed_base
from hiero.model.files.folder import ModelFolder
from hiero.model.weighting import ProjectWeights
from hiero.pairs import MAX_PAIR_WORDS
from hiero.search.decoder import Decoder
from hiero.search.limits import FULL_SEARCH, SearchLimits
from hiero.search.results import NBest
from hiero.settings import DecodeOptions
from hiero.store.project.history import Mark
from hiero.store.store import Store
from hiero.text.written import LONGEST_SECTION
from hiero.translation.confidence import DEFAULT_ESTIMATOR, Estimator, Signals
from hiero.translation.keeping.evidence import Evidence
from hiero.translation.repeats import Repeats
from hiero.translation.request import Request
from hiero.translation.results import NearestPair, Translation
from hiero.translation.translator import Reranking, Translator

if TYPE_CHECKING:
    from hiero.learning.plurals.forms import PluralForms
    from hiero.scorers.reranking.reranker import Reranker


_PROJECT_CACHE_KIBIBYTES = 256
"""SQLite's cache for a project's own file, kept small since a daemon may serve many."""
_LONGEST_WITHOUT_LOOKING = 0.05
"""Seconds after which even input that has long been waiting sees a change to the model."""


class Project:
    """Translates with a base, in the way that a user has taught and tuned.

    A separate project has a folder and a store of its own, and only reads its base. Any other model
    is its own default project, in the base's folder and store. Its attributes change only in
    `refresh`.
    """

    base: Base
    store: Store
    examples: ExampleFinder
    _bans: tuple[object, tuple[bytes, ...]]
    """The states of both stores, and the base's keys for the project's bans in those states."""
    _repeats: tuple[object, Repeats] | None
    """All that a translation depends on, and the repeats that hold while it stays the same."""

    def __init__(
        self,
        folder: ModelFolder,
        options: DecodeOptions,
        bases: Bases,
        moving_to: ModelFolder | None = None,
    ) -> None:
        """With `moving_to`, the project opens over that base, whose words need not be its own."""
        self.folder, self._options, self._bases = folder, options, bases
        self._moving_to = moving_to
        self._refreshed_at = self._repeats_hold_at = 0.0
        self._opened, self._is_closed = ExitStack(), False
        self._open()

    def close(self) -> None:
        self._is_closed = True
        self._opened.close()

    def refresh(self) -> None:
        """Takes up the files that other processes have written or replaced, the base's too."""
        self._refreshed_at = time.monotonic()
        is_replaced = self.is_separate and not self.store.is_current()
        is_due = is_replaced or self._link_stamps() != self._opened_links
        # For a moment during `train --force` there is no folder, and the old project serves on.
        is_there = is_due and not self._is_closed and self.folder.grammar.exists()
        if is_there and not self.store.database.is_in_use():
            self._open()
        self.base.refresh()
        if self.base.store is not self.stores[-1]:
            self._start(self.base, self.store if self.is_separate else self.base.store)
        elif self.store.is_current():
            self._weights.refresh()

    @property
    def weights(self) -> Mapping[str, float]:
        return self._weights.values

    @property
    def is_separate(self) -> bool:
        return len(self.stores) > 1

    @property
    def has_counts(self) -> bool:
        """Whether the pairs that it is given are counted into a grammar's rules."""
        return not self.is_separate and self.store.settings.origin == "trained"

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Reads one snapshot of each store."""
        with self.store.reading(), self.base.store.reading() if self.is_separate else nullcontext():
            self._require_same_words()
            yield

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Makes one transaction in the project's own store."""
        try:
            with self.store.writing():
                self._require_same_words()
                yield
        finally:
            self._limit_cache()

    def translate(self, request: Request) -> Translation:
        terms = (len(side) for term in (request.terms or {}).items() for side in term)
        if max(len(request.text) * max(request.nbest, 1), *terms, 0) <= LONGEST_SECTION:
            return self._translate(request, [request])
        from hiero.translation.long_texts import cut

        with self.base.lending_memory() as reserve:
            return self._translate(request, cut(request, self.base.frontend, reserve))

    def repeated(self, request: Request, sent_at: float) -> Translation | None:
        """The translation of repeated text, if the model was looked at since the request was sent.

        Looking again would take most of the time. `sent_at` is by `time.monotonic`.
        """
        since = max(sent_at, time.monotonic() - _LONGEST_WITHOUT_LOOKING)
        is_known = self._repeats_hold_at > since
        return self._repeats[1].recall(request) if self._repeats and is_known else None

    def search(
        self,
        text: str,
        size: int,
        *,
        weights: Mapping[str, float] | None = None,
        limits: SearchLimits | None = None,
        derivations: bool = False,
        rescore: bool = False,
    ) -> NBest:
        """The decoder's own n-best list, with no reranker, taught reply or glossary."""
        request = Request(text, nbest=size, explain=derivations)
        with self.decoding(weights, examples := self._without(text), limits) as decoder:
            return self._translator(decoder, request, examples).search(rescore)

    def signals(self, text: str) -> tuple[str, Signals] | None:
        """A sentence's translation and the signals of its confidence, if the search made it."""
        with self.decoding(examples=(examples := self._without(text))) as decoder:
            return self._translator(decoder, Request(text), examples).signals(self._reranking())

    @contextmanager
    def decoding(
        self,
        weights: Mapping[str, float] | None = None,
        examples: ExampleFinder | None = None,
        limits: SearchLimits | None = None,
    ) -> Iterator[Decoder]:
        """Yields the base's decoder. What is not given is this project's own."""
        with self.reading(), self.base.decoding(self.bans_in_base()) as decoder:
            decoder.examples = examples or self.examples
            weights = self.weights if weights is None else weights
            decoder.use_weights(weights, limits or self._stored_limits())
            yield decoder

    def bans_in_base(self) -> tuple[bytes, ...]:
        """The base's keys for a separate project's bans. Call it inside `reading`."""
        states = self._store_states()
        if self.is_separate and states != self._bans[0]:
            self._bans = states, tuple(keys_in_base(*self.stores))
        return self._bans[1]

    def load_all(self) -> None:
        """Reads the files that are otherwise left until they are needed, the base's too."""
        self._reranking()
        self._stored_estimator()
        self._stored_limits()
        self.base.load_all()

    def _translate(self, request: Request, sections: Sequence[Request]) -> Translation:
        with self.decoding() as decoder:
            estimator, reranking = self._stored_estimator(), self._reranking()
            repeats = self._current_repeats()
            translator = self._translator(decoder, request, self.examples, estimator, repeats)
            if found := repeats.recall(request, translator.reads_alike):
                return found
            found = translator.translate(reranking, sections)
            if found.explanation is None:
                repeats.keep(request, found)
                return found
            nearest = self._nearest(request.text)
            return replace(found, explanation=replace(found.explanation, nearest=nearest))

    def _current_repeats(self) -> Repeats:
        """Starts afresh after any change. Call it inside `reading`, once the files are read."""
        base, files = self.base, (self._estimator[0], self._reranker[0], self._limits[0])
        state = base.scoring, self._store_states(), self.weights, files
        if self._repeats is None or state != self._repeats[0]:
            self._repeats = state, Repeats(base.repeats, base.frontend.prefix_finder)
        self._repeats_hold_at = self._refreshed_at
        return self._repeats[1]

    def _store_states(self) -> object:
        return [(one.state, one.failed_writes) for one in self.stores]

    def _without(self, text: str) -> ExampleFinder:
        """Tuning sees a separate project as it would be if `text` had not been taught."""
        if not self.is_separate:
            return self.examples
        return ExampleFinder(self.stores, self.base.frontend.source(text).words)

    def _translator(
        self,
        decoder: Decoder,
        request: Request,
        examples: ExampleFinder,
        estimator: Estimator = DEFAULT_ESTIMATOR,
        repeats: Repeats | None = None,
    ) -> Translator:
        # A sentence that is left out must not be answered by its own taught reply.
        stores = self.stores if examples is self.examples else self.stores[1:]
        memory = Memory(stores, request.context or "", self._plural_forms)
        evidence = Evidence(self.stores, memory, examples, decoder.grammar)
        return Translator(
            self.base.frontend, decoder, memory, evidence, request, estimator, repeats
        )

    def _plural_forms(self) -> PluralForms | None:
        from hiero.learning.plurals.forms import PluralForms

        raw = self.base.frontend.raw
        return PluralForms(self.stores, self.base.plurals, raw) if raw else None

    def _open(self) -> None:
        """Opens the store and the base. A failure leaves the project as it was."""
        links = self._link_stamps()
        with ExitStack() as opened:
            if links or self._moving_to:
                store = open_store_of(self.folder)
                opened.callback(store.database.close)
                base = (
                    self._bases.acquire(self._moving_to, self._options, may_migrate=False)
                    if self._moving_to
                    else self._bases.acquire_for(self.folder, store, self._options)
                )
                opened.callback(self._bases.release, base)
            else:
                base = self._bases.acquire(self.folder, self._options, may_migrate=True)
                opened.callback(self._bases.release, base)
                base.refresh()
                store = base.store
            self._start(base, store)
            self._opened_links: list[Stamp] | None = links
            replaced, self._opened = self._opened, opened.pop_all()
        replaced.close()
        self._limit_cache()

    def _link_stamps(self) -> list[Stamp]:
        """The stamps of the files that decide which base a separate project opens."""
        to_base = stamp(self.folder.base_link)
        return [to_base, stamp(self.folder.neural_link)] if to_base else []

    def _start(self, base: Base, store: Store) -> None:
        """Starts afresh for a base's present grammar, with which the weights must be readable."""
        self._weights = ProjectWeights(self.folder, base, is_moving=bool(self._moving_to))
        self.base, self.store = base, store
        self.stores = (store,) if store is base.store else (store, base.store)
        self.examples = ExampleFinder(self.stores)
        self._bans = None, ()
        self._repeats = None
        self._checked: object = None
        self._reranker: tuple[Stamp, Reranker | None] = (None, None)
        self._estimator: tuple[Stamp, Estimator] = (None, DEFAULT_ESTIMATOR)
        self._limits: tuple[Stamp, SearchLimits] = (None, FULL_SEARCH)

    def _require_same_words(self) -> None:
        """The base may have been trained again, or the project moved, since it was opened."""
        if not self.is_separate or self._moving_to or self._checked == self.store.state:
            return
        if self.store.history.mark(Mark.TOKENISATION) != self.base.tokenisation:
            self._opened_links = None  # The next `refresh` looks for the base again.
            raise changed_base(self.folder, self.base.folder)
        self._checked = self.store.state

    def _limit_cache(self) -> None:
        if self.is_separate and self.store.is_current():
            self.store.database.limit_cache(_PROJECT_CACHE_KIBIBYTES)

    def _stored_estimator(self) -> Estimator:
        path = self.folder.confidence
        if self.is_separate and not path.exists():
            path = self.base.folder.confidence
        if (found := stamp(path)) != self._estimator[0]:
            self._estimator = found, Estimator.load(path)
        return self._estimator[1]

    def _stored_limits(self) -> SearchLimits:
        """A project takes its base's limits only along with its base's weights."""
        is_own = not self.is_separate or self.folder.weights.exists()
        path = (self.folder if is_own else self.base.folder).search_limits
        if (found := stamp(path)) != self._limits[0]:
            self._limits = found, SearchLimits.load(path)
        return self._limits[1]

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
        near = self.examples.nearest(words) if 0 < len(words) <= MAX_PAIR_WORDS else None
        if near is None:
            return None
        return NearestPair(*frontend.prose(near.source, near.target), near.similarity)
