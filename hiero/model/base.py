"""The trained part of an open model: its grammar, text conventions, aligner and scorers."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from hiero._native import watch_memory_faults
from hiero.checksums import fingerprint
from hiero.errors import ModelError, TooLargeError
from hiero.grammar.loading import side_rules
from hiero.grammar.rule import ScoredRule
from hiero.lm.guarded import NgramModel
from hiero.model.files import memory
from hiero.model.files.base_link import remedy
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import record_files_once, require_intact
from hiero.model.scoring import Scoring, open_scoring, scoring_stamps
from hiero.pairs import AlignedPair
from hiero.resources import release_memory
from hiero.scorers.neural.attachment import Attachment
from hiero.search.decoder import Decoder
from hiero.search.guessing import WordReader
from hiero.settings import DecodeOptions, ModelSettings
from hiero.store.base.state import State
from hiero.store.project.history import digest_of
from hiero.store.sqlite.connection import ReplacedError
from hiero.store.store import Store
from hiero.store.versions import open_store
from hiero.text.sizes import scanning_bytes
from hiero.text.sorted_table import SortedTable
from hiero.translation.frontend import Frontend
from hiero.translation.repeats import RepeatCaches

if TYPE_CHECKING:
    from hiero.alignment.aligner import Aligner
    from hiero.scorers.neural.opinion import SecondOpinion

_RETRY_SECONDS = (0.0, 0.01, 0.1, 1.0)
_REPEATS_SHARE = 8
"""The caches' size divided by this is for repeated text."""
_NO_WORD = 2**32 - 2
"""An id that no word has. The store's id for an unknown word, zero, would mean the null word."""


class Base:
    """What training made, with the decoder and its caches. It holds no weights and no lessons.

    Its attributes change only in `refresh`. It is for one thread.
    """

    store: Store
    frontend: Frontend
    scoring: Scoring
    _aligner: Aligner | None
    _decoder: Decoder | None
    _decoder_built_for: tuple[Scoring, int, int] | None
    """The scorers, the store's generation and its failed writes. Any change empties the caches."""
    _decoder_state: tuple[State, Sequence[bytes]] | None
    """The state of the store whose tiers and bans the decoder knows, and a project's bans."""
    _tokenisation: int | None
    _plurals: SortedTable | None
    _cache_limit: int | None = None
    """The caches' size while they have lent memory to a request."""

    def __init__(
        self,
        folder: ModelFolder,
        options: DecodeOptions,
        *,
        may_migrate: bool,
        attachment: Attachment | None = None,
    ) -> None:
        """`attachment` is a project's own neural model, which takes the place of the base's."""
        memory.check(folder, options, attachment)
        watch_memory_faults()
        self.folder, self.attachment = folder, attachment
        self._options, self._may_migrate = options, may_migrate
        self._open()

    def close(self) -> None:
        self._decoder = self._decoder_built_for = None
        self.store.database.close()

    def refresh(self) -> None:
        """Takes up the files that other processes have written or replaced."""
        replaced = self.store.database
        if self.store.is_current():
            if scoring_stamps(self.folder) != self.scoring.stamps:
                self.scoring = self._open_scoring(self.settings)
        # For a moment during `train --force` there is no folder, and the old grammar serves on.
        elif self.folder.grammar.exists() and not replaced.is_in_use():
            self._open()
            replaced.close()

    @property
    def settings(self) -> ModelSettings:
        return self.store.settings

    @property
    def feature_names(self) -> tuple[str, ...]:
        return self.scoring.features.names

    @property
    def lm(self) -> NgramModel | None:
        """The language model of words. An imported model may have none."""
        return next((one.model for one in self.scoring.scorers.language_models), None)

    @property
    def aligner(self) -> Aligner:
        if self._aligner is None:
            from hiero.alignment.aligner import Aligner

            is_trained = self.settings.origin == "trained"
            require_intact(self.folder, [self.folder.aligner], quickly=True)
            self._aligner = Aligner(self.folder.aligner if is_trained else None)
        return self._aligner

    @property
    def plurals(self) -> SortedTable:
        """The plural entries of the training corpus."""
        if self._plurals is None:
            path = self.folder.plurals
            require_intact(self.folder, [path], quickly=True)
            self._plurals = SortedTable(path if path.exists() else None)
        return self._plurals

    @property
    def tokenisation(self) -> int:
        """A digest of all that decides which words a text becomes."""
        if self._tokenisation is None:
            settings, files = self.settings, sorted(self.folder.text.glob("[!.]*"))
            self._tokenisation = digest_of(
                [settings.source_lang, settings.target_lang],
                [settings.source_format, settings.head_final],
                [(path.name, *fingerprint(path)[:2]) for path in files],
            )
        return self._tokenisation

    @property
    def cache_bytes(self) -> int:
        """What the caches now hold."""
        return self.repeats.bytes + (self._decoder.grammar.cache_bytes() if self._decoder else 0)

    @contextmanager
    def decoding(self, bans: Sequence[bytes] = ()) -> Iterator[Decoder]:
        """Reads one snapshot of the store, and yields a decoder whose caches agree with it.

        `bans` are the keys of the rules that a project bans, besides the base's own bans.
        """
        store = self.store
        with store.reading():
            needed = self.scoring, store.state.generation, store.failed_writes
            if self._decoder is None or needed != self._decoder_built_for:
                self._decoder = None  # The old caches are freed before the new ones are made.
                self._decoder = self._new_decoder()
                self._decoder_built_for, self._decoder_state = needed, None
            if (store.state, bans) != self._decoder_state:
                store.sync_tiers_and_bans(self._decoder.grammar, bans)
                self._decoder.forget_rules()
                self._decoder_state = store.state, bans
            yield self._decoder

    @contextmanager
    def lending_memory(self) -> Iterator[Callable[[int], None]]:
        """Yields a function that makes room for a request of so many bytes, or refuses it.

        The room comes from the caches, until the context ends. Call it outside `decoding`.
        """

        def limit_caches(size: int | None) -> None:
            self._cache_limit, self._decoder = size, None
            release_memory()

        def reserve(size: int) -> None:
            plan = self.scoring.plan
            if (left := plan.cache_bytes_beside(size)) < (self._cache_limit or plan.cache_bytes):
                limit_caches(left)

        try:
            yield reserve
        finally:
            if self._cache_limit:
                limit_caches(None)

    def rules(self) -> Iterator[ScoredRule]:
        """Every stored rule that is not banned."""
        store = self.store
        with self.decoding() as decoder:
            for key in store.side_keys():
                found = side_rules(decoder.grammar, store, self.settings, key)
                yield from (scored for scored, banned in found if not banned)

    def pairs(self) -> Iterator[AlignedPair]:
        """The corpus that the rules were counted from."""
        store = self.store
        with store.reading():
            yield from store.corpus

    def lexical_probabilities(
        self, source_words: Sequence[str], target_words: Sequence[str]
    ) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """p(target | source) and p(source | target); row 0 and column 0 are the null word's."""
        with self.decoding() as decoder:
            ids = (self.store.source_ids(source_words), self.store.target_ids(target_words))
            source, target = ([0, *(word or _NO_WORD for word in side)] for side in ids)
            pairs = np.frombuffer(decoder.grammar.word_pairs(source, target), dtype=np.float32)
        pairs = pairs.reshape(len(source), len(target), 2)
        return pairs[..., 0], pairs[..., 1]

    def require_room_to_scan(self, *texts: str) -> None:
        """Refuses a pair or a term with so long a word that reading it would break the budget."""
        room = self.scoring.plan.request_bytes
        if room and self.frontend.raw and max(map(scanning_bytes, texts)) > room:
            raise TooLargeError("one of its words is too long for --memory")

    def load_all(self) -> None:
        """Reads the files that are otherwise left until they are needed."""
        for _, load in self.scoring.scorers.after_search:
            load()
        self.frontend.target("")
        if self._load_reader:
            self._load_reader()
        if self.settings.origin == "trained":
            self.aligner.align(["a"], ["a"])

    def _open(self) -> None:
        """Opens the grammar and all that belongs to it. A failure leaves the base as it was."""
        store = open_store_of(self.folder, may_migrate=self._may_migrate)
        try:
            if store.tokenisation:
                raise ModelError(f"{self.folder.base_link}: is missing; {remedy(self.folder)}")
            require_intact(self.folder, _read_by_translating(self.folder), quickly=True)
            self.scoring = self._open_scoring(store.settings)
        except BaseException:
            store.database.close()
            raise
        self.store = store
        self.repeats = RepeatCaches(self.scoring.plan.cache_bytes // _REPEATS_SHARE)
        """What its projects have translated lately."""
        self.frontend = Frontend(store.settings, self.folder.text)
        morphology = self.folder.morphology
        self._load_reader = (
            cache(partial(_load_morphology, morphology)) if morphology.exists() else None
        )
        self._aligner = self._decoder = self._decoder_built_for = self._decoder_state = None
        self._tokenisation = self._plurals = None

    def _open_scoring(self, settings: ModelSettings) -> Scoring:
        return open_scoring(
            self.folder, settings, self._options, self.attachment, self._open_neural
        )

    def _open_neural(self, attachment: Attachment) -> SecondOpinion:
        from hiero.scorers.neural.opinion import SecondOpinion

        has_aligner = self.settings.origin == "trained"
        return SecondOpinion(
            attachment, self.frontend, (lambda: self.aligner) if has_aligner else None
        )

    def _new_decoder(self) -> Decoder:
        scoring = self.scoring
        size = self._cache_limit or scoring.plan.cache_bytes
        options = replace(self._options, cache_bytes=max(size - self.repeats.most_bytes, 0))
        return Decoder(
            self.store, self.settings, options, scoring.features, scoring.scorers, self._load_reader
        )


def _read_by_translating(folder: ModelFolder) -> list[Path]:
    """The parts that opening verifies. An `.npz` file has checksums of its own."""
    small = folder.morphology, folder.polarity, folder.confidence, folder.search_limits
    return [folder.text, *small, *folder.language_models]


def _load_morphology(path: Path) -> WordReader:
    from hiero.text.morphology.readings import Morphology

    return Morphology.load(path)


def open_store_of(folder: ModelFolder, *, may_migrate: bool = True) -> Store:
    """Tries again if the grammar is replaced while it is being opened."""
    for seconds in _RETRY_SECONDS:
        with suppress(ReplacedError):
            return _open_store_once(folder, may_migrate)
        time.sleep(seconds)
    return _open_store_once(folder, may_migrate)


def _open_store_once(folder: ModelFolder, may_migrate: bool) -> Store:
    if not folder.grammar.is_file():
        missing = f"there is no {folder.grammar.name} in it"
        cause = missing if folder.path.is_dir() else "no such folder"
        raise ModelError(f"{folder.path}: not a model: {cause}")
    return open_store(folder.grammar, partial(record_files_once, folder), may_migrate=may_migrate)
