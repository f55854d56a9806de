"""The files of a model."""

import os
from pathlib import Path

from hiero import checksums
from hiero.scorers.registry import SCORERS


class ModelFolder:
    """Where each file is, whether or not this model has it."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self.grammar = self.path / "grammar.sqlite"
        self.lm = self.path / "lm.bin"
        self.lm_source = self.path / "lm-source.json"
        self.lm_text = self.path / "lm-text.gz"
        self.weights = self.path / "weights.txt"
        self.aligner = self.path / "aligner"
        self.text = self.path / "text"
        self.morphology = self.path / "morphology.json"
        self.polarity = self.path / "polarity.json"
        self.plurals = self.path / "plurals.txt"
        self.confidence = self.path / "confidence.json"
        self.search_limits = self.path / "search.json"
        self.reranker = self.path / "reranker.npz"
        self.base_link = self.path / "base.json"
        self.neural_link = self.path / "neural.json"
        self.checksums = self.path / checksums.FILE_NAME
        self.scorer_files = tuple(path for one in SCORERS for path in one.paths(self.path))

    @property
    def is_project(self) -> bool:
        """Whether it is a project over a base in another folder."""
        return self.base_link.exists()

    @property
    def language_models(self) -> list[Path]:
        return [self.lm, *(self.path / name for one in SCORERS for name in one.lm_files)]

    @property
    def parts(self) -> list[Path]:
        """All the files and folders that are hiero's, and not the user's own."""
        return [
            *(self.grammar, self.lm, self.lm_source, self.lm_text, self.weights),
            *(self.aligner, self.text, self.morphology, self.polarity, self.base_link),
            *(self.plurals, self.confidence, self.search_limits, self.reranker, self.neural_link),
            *(*self.scorer_files, self.checksums),
        ]

    @property
    def optional_files(self) -> list[Path]:
        """The files that a user may delete."""
        learned = self.morphology, self.polarity, self.plurals, self.confidence, self.reranker
        always = (*learned, self.search_limits, self.neural_link, *self.scorer_files)
        return [*always, self.weights] if self.is_project else list(always)

    def checked_files(self) -> list[Path]:
        """The files that exist and that `checksums` covers."""
        parts = (part for part in self.parts if part not in (self.grammar, self.checksums))
        found = (path for part in parts for path in (part, *part.glob("[!.]*")))
        return [path for path in found if path.is_file()]

    def is_transient(self, path: Path) -> bool:
        """Whether `path` is one of SQLite's side files, or an unfinished replacement of a file."""
        return path.name.startswith((f"{self.grammar.name}-", ".unfinished-"))
