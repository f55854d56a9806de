"""After a kill or a full disk, `check` passes and a write is all there or not at all."""

import functools
import itertools
import random
import shutil
import sqlite3
import time
from contextlib import closing
from resource import RLIMIT_FSIZE, setrlimit

import crashing
import pytest
from crashing import PAIRS, TRAINED, UPDATED, checked_contents
from serving import ask, jsonl, parse_jsonl, running

from hiero.store import updating
from hiero.store.model import Model

UPDATES = ["learn", "forget", "update", "remove", "compact", "compact-lm"]


def corpus_arguments(folder, pairs):
    sides = {
        "source": [pair.source for pair in pairs],
        "target": [pair.targets[0] for pair in pairs],
        "alignments": [pair.alignments[0] for pair in pairs],
    }
    for name, lines in sides.items():
        (folder / name).write_text("\n".join(lines), encoding="utf-8")
        yield from (f"--{name}", folder / name)


@pytest.fixture(scope="module")
def small_model(tmp_path_factory, run_hiero):
    folder = tmp_path_factory.mktemp("small")
    done = run_hiero("train", folder / "model", *corpus_arguments(folder, TRAINED))
    assert done.returncode == 0, done.stderr
    with Model(folder / "model") as model:
        updating.add_pairs(model, UPDATED)
    return folder / "model"


@pytest.fixture(scope="module")
def before(small_model):
    return checked_contents(small_model)


@pytest.fixture
def fresh_copy(small_model, tmp_path):
    numbers = itertools.count()
    return lambda: shutil.copytree(small_model, tmp_path / f"model-{next(numbers)}")


def chosen_moments(moments, seed):
    """Either side of the points of no return, and a few anywhere."""
    rng = random.Random(seed)
    turns = [number for number, label in enumerate(moments) if label in ("COMMIT", "rename")]
    turns = [*rng.sample(turns[:-1], min(2, len(turns) - 1)), turns[-1]]
    anywhere = rng.sample(range(len(moments)), 3)
    return sorted({*turns, *(turn + 1 for turn in turns), *anywhere, len(moments) - 1})


@pytest.mark.parametrize("name", UPDATES)
def test_a_killed_write_is_whole_or_absent_and_can_be_done_again(fresh_copy, before, name):
    finished = fresh_copy()
    moments = crashing.moments_of(finished, name)
    after = checked_contents(finished)
    assert (after == before) == (name == "compact")
    for number, moment in enumerate(chosen_moments(moments, name)):
        path = fresh_copy()
        crashing.write_until_killed(path, name, moment)
        found = checked_contents(path)
        assert found == after or (found == before and moments[moment] != "acknowledged"), moment
        if found == before and number % 3 == 0:
            crashing.write(path, name)
            assert checked_contents(path) == after, moment


def test_a_killed_migration_is_done_again_on_the_next_opening(fresh_copy, before):
    def old_copy():
        path = fresh_copy()
        with closing(sqlite3.connect(path / "grammar.sqlite")) as database:
            database.executescript(
                "DROP TABLE taught; DROP TABLE glossary; DROP TABLE bans;"
                "UPDATE alembic_version SET version_num = '1'; PRAGMA user_version = 1"
            )
        return path

    moments = crashing.moments_of(old_copy(), "open")
    creations = [number for number, label in enumerate(moments) if label == "CREATE"]
    for moment in {creations[1], *chosen_moments(moments, 0)}:
        path = old_copy()
        crashing.write_until_killed(path, "open", moment)
        assert checked_contents(path) == before, moment


@pytest.mark.parametrize("fatal", [False, True], ids=["refused", "killed inside a write"])
@pytest.mark.parametrize("name", ["learn", "update", "compact-lm"])
def test_a_full_disk_loses_nothing(fresh_copy, before, name, fatal):
    finished = fresh_copy()
    crashing.write(finished, name)
    after = checked_contents(finished)
    outcomes = []
    for size in (1000, 33_000, 60_000, 100_000, 1 << 24):
        path = fresh_copy()
        outcomes.append(crashing.write_with_file_limit(path, name, size, fatal))
        allowed = {"done": [after], "refused": [before], "killed": [before, after]}
        assert checked_contents(path) in allowed[outcomes[-1]], size
    assert set(outcomes) == {"killed" if fatal else "refused", "done"}


def test_update_on_a_full_disk_is_one_line(run_hiero, fresh_copy, before, tmp_path):
    path = fresh_copy()
    limit = functools.partial(setrlimit, RLIMIT_FSIZE, (40_000, 40_000))
    done = run_hiero("update", path, *corpus_arguments(tmp_path, PAIRS[-50:]), preexec_fn=limit)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "grammar.sqlite" in done.stderr and "full" in done.stderr
    assert checked_contents(path) == before


def lesson(number):
    return {"op": "learn", "source": f"s{number} .", "target": f"t{number} .", "alignment": "0-0"}


def test_a_daemon_on_a_full_disk_goes_on_and_keeps_what_it_acknowledged(fresh_copy, before):
    path = fresh_copy()
    limit = functools.partial(setrlimit, RLIMIT_FSIZE, (100_000, 100_000))
    with running("translate", path, "--format", "jsonl", preexec_fn=limit) as process:
        replies = [ask(process, lesson(number)) for number in range(20)]
        kept = [f"s{number}" for number, reply in enumerate(replies) if "ok" in reply]
        assert 0 < len(kept) < 20
        for number, reply in enumerate(replies):
            text = ask(process, {"text": f"s{number}"})["text"]
            assert (f"t{number}" in text) == ("ok" in reply)
    _, pairs, _ = checked_contents(path)
    assert [pair.source[0] for pair in pairs[len(before[1]) :]] == kept


def test_all_that_a_killed_daemon_acknowledged_is_there(fresh_copy, before):
    path, rng, known = fresh_copy(), random.Random(3), 0
    for _ in range(3):
        with running("translate", path, "--format", "jsonl") as process:
            assert ask(process, lesson(known)) == {"ok": True}
            process.stdin.write(jsonl(*(lesson(known + 1 + ahead) for ahead in range(200))))
            process.stdin.flush()
            time.sleep(rng.uniform(0, 0.05))
            process.kill()
            acknowledged = known + 1 + parse_jsonl(process.stdout.read()).count({"ok": True})
            process.wait()
        learned = [pair.source[0] for pair in checked_contents(path)[1][len(before[1]) :]]
        known = len(learned)
        assert learned == [f"s{number}" for number in range(known)]
        assert known - acknowledged in (0, 1)
