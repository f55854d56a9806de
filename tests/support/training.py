"""Small training runs, and what their models hold."""

from dataclasses import replace
from pathlib import Path

from hiero import Model
from hiero.corpus.inputs import CorpusFiles
from hiero.pipelines.training.job import TrainingJob
from hiero.pipelines.training.pipeline import run_training
from hiero.resources import Resources
from hiero.tools.example import Example

PETS = ("le chat\nle chien\nun chat\n", "the cat\nthe dog\na cat\n")


def write_files(folder: Path, *texts: str) -> CorpusFiles:
    """A source, a target and any alignments, in files named f, e, a0, a1."""
    paths = [folder / name for name in ("f", "e", "a0", "a1")[: len(texts)]]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    return CorpusFiles(paths[0], (paths[1],), tuple(paths[2:]))


def example_texts(lines: int) -> list[str]:
    example = Example()
    return [
        "".join(path.read_text(encoding="utf-8").splitlines(keepends=True)[:lines])
        for path in (example.source, example.target, example.alignments)
    ]


def run(model: Path, files: CorpusFiles, resources: Resources | None = None, **job):
    """The summary, and the messages reported on the way."""
    messages: list[str] = []
    whole_job = replace(TrainingJob(files), **job)
    return run_training(model, whole_job, resources or Resources(), messages.append), messages


def stored_pairs(model: Path):
    with Model(model) as opened:
        return list(opened.base.pairs())


def stored_rules(model: Path):
    with Model(model) as opened:
        return list(opened.base.rules())
