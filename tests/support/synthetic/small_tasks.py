"""Makes a corpus of a few hundred pairs take many tasks in every stage, as a large one does."""

SIZES = {
    "pipelines.training.pipeline._LEAST_BYTES_FOR_WORKERS": 0,
    "pipelines.intake.cleaning.PAIRS_A_BLOCK": 50,
    "pipelines.training.reading._PAIRS_A_BLOCK": 50,
    "text.training.conventions._PAIRS_A_BLOCK": 50,
    "alignment.passes._CHUNK_PAIRS": 50,
    "alignment.sampling._CHUNK_BYTES": 2000,
    "alignment.sampling._FEWEST_CELLS": 100,
    "alignment.sampling._MOST_CELLS": 2000,
    "alignment.sampling._ROUNDS": 3,
    "lm.workspace._MAX_ROWS": 1000,
    "pipelines.training.aligned.SHARD_WORDS": 800,
    "pipelines.building.corpus._PAIRS_A_SHARD": 60,
    "pipelines.building.words._COMMON_WORDS": 20,
    "pipelines.building.runs._SEEK_POINT_BYTES": 1,
    "pipelines.building.runs._MIN_SEEK_POINTS_PER_RANGE": 2,
    "work.journal._MOST_SECONDS": 0,
}


def make_tasks_small(monkeypatch):
    for name, size in SIZES.items():
        monkeypatch.setattr(f"hiero.{name}", size)
    monkeypatch.setattr("hiero.work.journal._LEAST_SECONDS", 0)
