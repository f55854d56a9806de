import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import closing
from itertools import pairwise

import pytest
from synthetic.small_tasks import make_tasks_small
from training import example_texts, run, write_files

from hiero import Model
from hiero.model.base import open_store_of
from hiero.model.files.folder import ModelFolder
from hiero.pipelines.checking import check
from hiero.resources import Resources, ignore_progress
from hiero.settings import ModelSettings

RAW = {"settings": ModelSettings(source_lang="es", target_lang="en")}

# Trains, and dies without warning at the third report of the first stage that it has not died in.
DYING = """
import json, os, sys, pytest
from pathlib import Path
from synthetic.small_tasks import make_tasks_small
from hiero import ModelSettings, Resources, train

make_tasks_small(pytest.MonkeyPatch())
while True:
    if child := os.fork():
        if not os.waitpid(child, 0)[1]:
            break
        continue
    died_in, steps = Path("deaths").read_text().splitlines(), []

    def progress(stage, done, total):
        steps.append((stage, done))
        if stage not in died_in and sum(name == stage for name, _ in steps) == 3:
            Path("deaths").write_text("\\n".join([*died_in, stage]))
            with open("steps", "a") as file:
                print(json.dumps(steps), file=file)
            os._exit(9)

    try:
        train("model", "f", "e", resources=Resources(progress=progress, temp_dir=Path("temp")))
    except BaseException as error:
        print(repr(error), file=sys.stderr)
    os._exit(0)
"""


def contents(model):
    """Everything in a model, but for how SQLite lays it out."""
    files = [path for path in model.rglob("*") if path.is_file()]
    others = {
        str(path.relative_to(model)): path.read_bytes()
        for path in files
        if not path.name.startswith(("grammar", "checksums"))
    }
    with closing((store := open_store_of(ModelFolder(model))).database), store.reading():
        tables = ("corpus", "corpus_index", "source_words", "target_words", "match_index")
        rows = {table: store.database.run(f"SELECT * FROM {table}") for table in tables}
        blocks = sorted(store.database.run("SELECT kind, first_key, next_key, data FROM blocks"))
        return others, rows, blocks, store.state.rules, store.state.pairs


@pytest.fixture
def files(tmp_path, monkeypatch):
    make_tasks_small(monkeypatch)
    return write_files(tmp_path, *example_texts(200)[:2])


def test_a_run_that_is_killed_in_every_stage_goes_on_to_the_same_model(tmp_path, files):
    (tmp_path / "deaths").touch()
    (tmp_path / "temp").mkdir()
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(sys.path),
        "OPENBLAS_NUM_THREADS": "1",
    }
    command = [sys.executable, "-c", DYING]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    run(tmp_path / "whole", files)
    assert contents(tmp_path / "model") == contents(tmp_path / "whole")
    assert not [*tmp_path.glob(".*"), *(tmp_path / "temp").iterdir()]
    with Model(tmp_path / "model") as model:
        check(model.project, ignore_progress)

    runs = [json.loads(line) for line in (tmp_path / "steps").read_text().splitlines()]
    resumed = {
        before[-1][0]
        for before, after in pairwise(runs)
        if next((done for stage, done in after if stage == before[-1][0]), 0) == before[-1][1]
    }
    assert resumed >= {
        *("Screening pairs", "Tokenising", "Counting n-grams", "Estimating the language model"),
        *("Aligning words", "Choosing links", "Completing links", "Counting links"),
        *("Counting words", "Storing words", "Storing pairs", "Indexing pairs"),
        "Extracting rules",
        "Counting targets",
    }


def interrupted(tmp_path, files, stage, resources=None):
    seen = Counter()

    def progress(name, done, total):
        seen[name] += 1
        if seen[stage] == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(tmp_path / "model", files, Resources(progress=progress, **resources or {}))


@pytest.mark.parametrize("change", ["nothing", "memory", "temp_dir", "lost scratch"])
def test_a_stage_starts_again_if_its_saved_work_does_not_fit(tmp_path, files, change):
    interrupted(tmp_path, files, "Compressing rules")
    if change == "lost scratch":
        shutil.rmtree(next(tmp_path.glob(".model.unfinished/hiero-scratch-*")))
    options = {"memory": {"memory": 2 << 30}, "temp_dir": {"temp_dir": tmp_path}}.get(change, {})
    _, messages = run(tmp_path / "model", files, Resources(**options))
    assert "Reusing the word alignment of an interrupted run." in messages
    assert ("Resuming the grammar of an interrupted run." in messages) == (change == "nothing")
    run(tmp_path / "whole", files)
    assert contents(tmp_path / "model") == contents(tmp_path / "whole")
    assert {path.name for path in tmp_path.iterdir()} == {"e", "f", "model", "whole"}


def test_a_grammar_that_was_finished_but_not_marked_is_resumed(tmp_path, files, monkeypatch):
    from hiero.pipelines.training import stages

    def mark(stage, mark=stages._mark_finished):
        if stage.folder.name == "grammar":
            raise KeyboardInterrupt
        mark(stage)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(stages, "_mark_finished", mark)
        run(tmp_path / "model", files)
    assert "Resuming the grammar of an interrupted run." in run(tmp_path / "model", files)[1]
    run(tmp_path / "whole", files)
    assert contents(tmp_path / "model") == contents(tmp_path / "whole")


def test_the_model_is_the_same_for_any_number_of_workers(tmp_path, files, monkeypatch):
    # Workers would not see that size changed.
    monkeypatch.setattr("hiero.pipelines.building.runs._SEEK_POINT_BYTES", 1 << 19)
    job = RAW | {"align_with": ("eflomal", "punctuation")}
    run(tmp_path / "one", files, **job)
    run(tmp_path / "three", files, Resources(workers=3), **job)
    assert contents(tmp_path / "three") == contents(tmp_path / "one")


def test_tuning_goes_on_with_the_networks_that_it_has_learned(tmp_path, files, monkeypatch):
    seen = []

    def progress(stage, done, total):
        seen.append((stage, done))
        if (stage, done) == ("Learning the channel model", 3) and seen.count(seen[-1]) == 1:
            raise KeyboardInterrupt

    job = {"tune": True, "effort": "low"}
    with pytest.raises(KeyboardInterrupt):
        run(tmp_path / "model", files, Resources(progress=progress), **job)
    summary, _ = run(tmp_path / "model", files, Resources(progress=progress), **job)
    assert seen.count(("Learning the joint model", 1)) == 1
    assert seen.count(("Learning the channel model", 2)) == 1
    assert summary.pairs == 200 and summary.dev_bleu > 0
    assert (tmp_path / "model/joint-model.npz").exists()
