"""A model's parts in memory, kept in step with what other processes write to its folder."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from hiero.errors import HieroError, ModelError
from hiero.frontend import Frontend
from hiero.search.decoder import Decoder
from hiero.search.weights import read_weights
from hiero.settings import DecodeOptions
from hiero.store.companions import companion_stamps, load_companions
from hiero.store.folder import ModelFolder, stamp
from hiero.store.store import Store
from hiero.store.versions import open_database


class LiveModel:
    def __init__(self, folder: ModelFolder, options: DecodeOptions) -> None:
        self._folder = folder
        self._options = options
        database = open_database(folder)
        try:
            self.store = Store(database)
            self.frontend = Frontend(self.store.settings, folder.text)
            self.companions = load_companions(folder, self.store.settings)
            self._weights_stamp = stamp(folder.weights)
            self.weights = self._read_weights()
        except BaseException:
            database.close()
            raise
        self._decoder: Decoder | None = None
        self._decoder_state = self.store.state

    @property
    def cache_bytes(self) -> int:
        return self._decoder.grammar.cache_bytes() if self._decoder else 0

    def refresh_files(self) -> None:
        """Weights that cannot be read are reported once, and the old ones stay."""
        if companion_stamps(self._folder) != self.companions.stamps:
            self.companions = load_companions(self._folder, self.store.settings)
            self._decoder = None
            names = self.companions.features.names
            self.weights = {name: self.weights.get(name, 0.0) for name in names}
        if (found := stamp(self._folder.weights)) != self._weights_stamp:
            self._weights_stamp = found
            try:
                self.weights = self._read_weights()
            except ModelError as error:
                logging.getLogger("hiero").warning("%s; the old weights stay", error)

    @contextmanager
    def decoding(self) -> Iterator[Decoder]:
        """One snapshot of the store, and a decoder whose caches agree with it."""
        store, parts = self.store, self.companions
        with store.reading():
            if self._decoder is None or store.state.generation != self._decoder_state.generation:
                self._decoder = None  # Its caches go before the new one's come.
                self._decoder = Decoder(
                    *(store, store.settings, self._options),
                    *(parts.features, parts.language_models, parts.order_model),
                    parts.load_rescorer,
                )
                store.present(self._decoder.grammar)
            elif store.state != self._decoder_state:
                store.present(self._decoder.grammar)
            self._decoder_state = store.state
            yield self._decoder

    def close(self) -> None:
        self._decoder = None
        self.store.database.close()

    def _read_weights(self) -> dict[str, float]:
        try:
            return read_weights(self._folder.weights, self.companions.features.names)
        except HieroError as error:
            raise ModelError(str(error)) from error
