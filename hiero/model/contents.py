"""A model's files in memory. The one place that notices when another process changes one."""

from __future__ import annotations

import time
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from hiero.errors import HieroError, ModelError
from hiero.files import Stamp, stamp
from hiero.model.companions import companion_stamps, load_companions
from hiero.model.folder import ModelFolder
from hiero.model.frontend import Frontend
from hiero.search.weights import read_weights
from hiero.settings import DecodeOptions
from hiero.store.sqlite.connection import ReplacedError
from hiero.store.store import Store
from hiero.store.versions import open_store

if TYPE_CHECKING:
    from hiero.alignment.aligner import Aligner
    from hiero.scorers.reranking.reranker import Reranker

_RETRY_SECONDS = (0.0, 0.01, 0.1, 1.0)


class Contents:
    """All that belongs to one grammar file. A grammar that takes its place gets new contents."""

    def __init__(self, folder: ModelFolder, options: DecodeOptions) -> None:
        self._folder = folder
        self._options = options
        self.store = _open_store(folder)
        try:
            self.frontend = Frontend(self.store.settings, folder.text)
            self.companions = load_companions(folder, self.store.settings, options)
            self._weights_stamp = stamp(folder.weights)
            self.weights = self._read_weights()
        except BaseException:
            self.close()
            raise
        self._reranker: tuple[Stamp, Reranker | None] = (None, None)

    def close(self) -> None:
        self.store.database.close()

    def current(self) -> Contents:
        """These contents brought up to date, or those of the grammar that replaced them."""
        database = self.store.database
        if self.store.is_current():
            self._reload_changed_files()
        # For a moment during `train --force` there is no folder, and the old model serves on.
        elif self._folder.grammar.exists() and not database.is_in_use():
            replacement = Contents(self._folder, self._options)
            self.close()
            return replacement
        return self

    @cached_property
    def aligner(self) -> Aligner:
        from hiero.alignment.aligner import Aligner

        return Aligner(self._folder.aligner if self.store.settings.origin == "trained" else None)

    def reranker(self) -> Reranker | None:
        """None unless one was trained for the present weights."""
        if (found := stamp(self._folder.reranker)) != self._reranker[0]:
            from hiero.scorers.reranking.reranker import Reranker

            self._reranker = found, Reranker.load(self._folder.reranker) if found else None
        reranker = self._reranker[1]
        return reranker if reranker and reranker.fits(self.weights) else None

    def _reload_changed_files(self) -> None:
        """Weights that cannot be read are reported once, and the old ones stay."""
        if companion_stamps(self._folder) != self.companions.stamps:
            self.companions = load_companions(self._folder, self.store.settings, self._options)
            names = self.companions.features.names
            self.weights = {name: self.weights.get(name, 0.0) for name in names}
        if (found := stamp(self._folder.weights)) != self._weights_stamp:
            self._weights_stamp = found
            try:
                self.weights = self._read_weights()
            except ModelError as error:
                import logging

                logging.getLogger("hiero").warning("%s; the old weights stay", error)

    def _read_weights(self) -> dict[str, float]:
        try:
            features = self.companions.features
            return features.complete(read_weights(self._folder.weights, features.names))
        except HieroError as error:
            raise ModelError(str(error)) from error


def _open_store(folder: ModelFolder) -> Store:
    for seconds in _RETRY_SECONDS:
        with suppress(ReplacedError):
            return _open_store_once(folder)
        time.sleep(seconds)
    return _open_store_once(folder)


def _open_store_once(folder: ModelFolder) -> Store:
    if not folder.grammar.is_file():
        missing = f"there is no {folder.grammar.name} in it"
        cause = missing if folder.path.is_dir() else "no such folder"
        raise ModelError(f"{folder.path}: not a model: {cause}")
    return open_store(folder.grammar)
