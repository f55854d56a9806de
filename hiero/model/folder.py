"""The files of a model."""

import os
from pathlib import Path


class ModelFolder:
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
        self.reranker = self.path / "reranker.npz"
        self.class_lm = self.path / "class-lm.bin"
        self.word_classes = self.path / "word-classes.npz"
        self.order_model = self.path / "order-model.npz"
        self.joint_model = self.path / "joint-model.npz"
        self.channel_model = self.path / "channel-model.npz"
        self.rescorer = self.path / "rescorer.npz"
        self.context_models = (
            *(self.class_lm, self.word_classes),
            *(self.joint_model, self.channel_model, self.order_model, self.rescorer),
        )

    def is_transient(self, path: Path) -> bool:
        """Whether it is SQLite's, or was being written in place of another file."""
        return path.name.startswith((f"{self.grammar.name}-", ".unfinished-"))
