"""Language models of a given size."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from pathlib import Path

from hiero.lm.estimating.estimation import estimate
from hiero.lm.forms import Form
from hiero.model.base import Base
from hiero.model.files.lm_source import read_text
from hiero.pipelines.language_models import reason_to_keep
from hiero.resources import Resources
from hiero.scorers.class_lm.classes import WordClasses, estimate_class_lm
from hiero.scorers.class_lm.scorer import CLASS_LM_FILE, WORD_CLASSES_FILE

_THRESHOLDS = (), (0, 0, 0, 1), (0, 0, 1), (0, 1), (0, 1, 2), (0, 2, 4), (0, 8, 16)
_FORMS = [Form("trie", 8, thresholds) for thresholds in _THRESHOLDS]
"""The forms to try, from the largest to the smallest."""
_CLASS_SHARE = 0.12
"""The class language model's share of the room."""
_WORD_SHARE = 0.55
"""The word language model's share of the room that is then left. The rules get the rest."""


class LanguageModels:
    """Estimates smaller language models from the stored pairs, each form at most once."""

    def __init__(self, base: Base, scratch: Path, resources: Resources) -> None:
        self._base = base
        self._scratch = scratch
        self._resources = resources

    def within(self, room: int) -> dict[str, Path]:
        """The largest version of each language model that fits its share of `room`, by file name.

        If those versions exceed `room` together, returns the smallest versions.
        """
        found = self._within(room)
        return found if sum(map(file_size, found.values())) <= room else self._within(0)

    def _within(self, room: float) -> dict[str, Path]:
        folder, found = self._base.folder, {}
        if (path := folder.path / CLASS_LM_FILE).exists():
            if file_size(path) > room * _CLASS_SHARE and self._has_pairs:
                path = self._fit(path, room * _CLASS_SHARE, self._write_classes)
            found[CLASS_LM_FILE] = path
            room -= file_size(path)
        path = folder.lm
        if file_size(path) > room * _WORD_SHARE and self._has_lm_text:
            path = self._fit(path, room * _WORD_SHARE, self._write_words)
        return found | {folder.lm.name: path}

    def _fit(self, original: Path, size: float, write: Callable[[Path, Form], None]) -> Path:
        def version(form: Form) -> Path:
            path = self._scratch / f"{_FORMS.index(form)}-{original.name}"
            if not path.exists():
                write(path, form)
            return path

        first = bisect_left(_FORMS[:-1], True, key=lambda form: file_size(version(form)) <= size)
        return min(original, version(_FORMS[first]), key=file_size)

    @property
    def _has_pairs(self) -> bool:
        return next(self._targets(), None) is not None

    @cached_property
    def _has_lm_text(self) -> bool:
        return self._has_pairs and not reason_to_keep(self._base, self._targets(), self._resources)

    def _targets(self) -> Iterator[Sequence[str]]:
        return (pair.target for pair in self._base.store.corpus)

    def _write_words(self, path: Path, form: Form) -> None:
        assert self._base.lm is not None
        text = chain(self._targets(), read_text(self._base.folder.lm_text))
        estimate(text, self._base.lm.order, path, self._resources, form)

    def _write_classes(self, path: Path, form: Form) -> None:
        classes = WordClasses(self._base.folder.path / WORD_CLASSES_FILE)
        estimate_class_lm(self._targets(), classes, path, self._resources, form)


def file_size(path: Path) -> int:
    """The size in bytes of a file, or of all the files in a folder."""
    return sum(map(file_size, path.iterdir())) if path.is_dir() else path.stat().st_size
