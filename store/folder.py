"""The files of a model."""

import os
from pathlib import Path


class ModelFolder:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self.grammar = self.path / "grammar.sqlite"
        self.lm = self.path / "lm.bin"
        self.weights = self.path / "weights.txt"
        self.aligner = self.path / "aligner"
        self.text = self.path / "text"
        self.reranker = self.path / "reranker.npz"
        self.class_lm = self.path / "class-lm.bin"
        self.word_classes = self.path / "word-classes.npz"
        self.order_model = self.path / "order-model.npz"
        self.rescorer = self.path / "rescorer.npz"


Stamp = tuple[int, int, int] | None


def stamp(path: Path) -> Stamp:
    """Changes when the file is written or replaced; None if there is none."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
