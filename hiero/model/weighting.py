"""A project's weights: its own, or until it is tuned those of its base."""

from collections.abc import Mapping
from types import MappingProxyType

from hiero.errors import HieroError, ModelError
from hiero.files import stamp
from hiero.grammar.defaults import LESSON_WEIGHTS, NEURAL_WEIGHTS, PROJECT_NEURAL_WEIGHTS
from hiero.model.base import Base
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import cut_weights
from hiero.search.weights import read_weights


class ProjectWeights:
    values: Mapping[str, float]

    def __init__(self, folder: ModelFolder, base: Base, *, is_moving: bool = False) -> None:
        """A project that `is_moving` to this base may have weights that do not fit it."""
        self._folder, self._base = folder, base
        self._is_separate, self._is_moving = folder.is_project or is_moving, is_moving
        self._names = base.feature_names
        self._stamp = stamp((source := self._source()).weights)
        self.values = self._read(source)

    def refresh(self) -> None:
        """A weights file that cannot be read is reported once, and the old weights stay."""
        if (names := self._base.feature_names) != self._names:
            if (set(names) - set(self._names)) & NEURAL_WEIGHTS.keys():
                self._stamp = None  # Reading the file again gives a new neural model its weights.
            self._names = names
            self.values = MappingProxyType({name: self.values.get(name, 0.0) for name in names})
        if (found := stamp((source := self._source()).weights)) != self._stamp:
            self._stamp = found
            try:
                self.values = self._read(source)
            except ModelError as error:
                _warn(f"{error}; the old weights stay")

    def _source(self) -> ModelFolder:
        borrows = self._is_moving or (self._is_separate and not self._folder.weights.exists())
        return self._base.folder if borrows else self._folder

    def _read(self, source: ModelFolder) -> Mapping[str, float]:
        features = self._base.scoring.features
        try:
            given = read_weights(source.weights, features.names)
        except HieroError as error:
            is_own = self._is_separate and source is self._folder
            cure = "delete it to use the base's" if is_own else "restore it from a backup"
            raise ModelError(f"{error}; correct it, or {cure}") from error
        if finding := cut_weights(source, features.names):
            _warn(str(finding))
        if source is not self._folder:  # The base's weights were not chosen beside these lessons.
            unsuited = LESSON_WEIGHTS | NEURAL_WEIGHTS
            given = {name: given[name] for name in given if name not in unsuited}
        if self._is_separate:
            scale = features.scale(given)
            given = {name: scale * usual for name, usual in PROJECT_NEURAL_WEIGHTS.items()} | given
        return MappingProxyType(features.complete(given))


def _warn(message: str) -> None:
    import logging

    logging.getLogger("hiero").warning("%s", message)
