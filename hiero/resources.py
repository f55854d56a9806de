"""What a long job may use."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path

Progress = Callable[[str, int, int], None]
"""Told a stage's name, the steps done, and the steps in all (zero when unknown)."""


def ignore_progress(stage: str, done: int, total: int) -> None:
    """The `Progress` of a job that nobody watches."""


@dataclass(frozen=True)
class Resources:
    """None of these changes a grammar or a language model."""

    memory: int = 1 << 30
    """Bytes, for all processes together."""
    workers: int = 1
    temp_dir: Path | None = None
    """Where temporary folders are made; the system's place by default."""
    executor: Executor | None = None
    """Runs extraction and merging elsewhere. Its workers must see `temp_dir`."""
    progress: Progress = ignore_progress
