"""One model folder, used by several processes at once."""

import contextlib
import gc
import multiprocessing
import shutil
import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from commands import PATIENCE
from crashing import Remote, fill_log, taught_words, teach
from serving import ask, jsonl, parse_jsonl, running, serving, wait_until

from hiero import Model
from hiero.corpus.inputs import TextPair
from hiero.model import updating
from hiero.pipelines.checking import check
from hiero.pipelines.compaction import compact
from hiero.pipelines.language_models import renew_language_models
from hiero.resources import Resources, ignore_progress
from hiero.search.weights import format_weights

SENTENCE = "el minino negro duerme en la casa ."
KITTENS = [
    TextPair("el minino duerme .", ("the kitten sleeps .",), ("0-0 1-1 2-2 3-3",)),
    TextPair("la casa negra", ("the dark home",), ("0-0 1-2 2-1",)),
]


def nbest_of_new_model(path):
    with Model(path) as model:
        return [[one.text, one.score] for one in model.translate(SENTENCE, nbest=5).nbest]


def nbest_of_daemon(client):
    return [[one["text"], one["score"]] for one in client.translate(SENTENCE, nbest=5)["nbest"]]


def test_a_daemon_follows_every_change_as_a_new_process_would_see_it(model_path, tmp_path):
    resources = Resources(temp_dir=tmp_path)
    with (
        serving(model_path) as server,
        server.client() as client,
        Model(model_path) as writer,
    ):
        weights = {**writer.project.weights, "lm": 2 * writer.project.weights["lm"]}
        seen = [nbest_of_daemon(client)]
        for change in (
            lambda: updating.add_pairs(writer.project, KITTENS),
            lambda: compact(writer.base, resources),
            lambda: updating.remove_pairs(writer.project, KITTENS),
            lambda: updating.add_pairs(writer.project, KITTENS[:1]),
            lambda: renew_language_models(writer.base, resources, ()),
            lambda: writer.base.folder.weights.write_text(format_weights(weights)),
        ):
            change()
            seen.append(nbest_of_daemon(client))
            assert seen[-1] == nbest_of_new_model(model_path)
    assert [seen.index(lists) for lists in seen] == [0, 1, 1, 0, 4, 5, 6]


def test_each_sentence_reads_one_snapshot_while_another_process_writes(model_path, tmp_path):
    stop, seen = threading.Event(), []

    def read(client):
        while not stop.wait(0.002):
            seen.append(nbest_of_daemon(client))

    with (
        serving(model_path) as server,
        server.client() as client,
        Model(model_path) as writer,
        ThreadPoolExecutor() as threads,
    ):
        states = [nbest_of_new_model(model_path)]
        reader = threads.submit(read, client)
        try:
            wait_until(lambda: seen)
            for _ in range(10):
                updating.add_pairs(writer.project, KITTENS)
                updating.remove_pairs(writer.project, KITTENS)
            updating.add_pairs(writer.project, KITTENS)
            states.append(nbest_of_new_model(model_path))
            compact(writer.base, Resources(temp_dir=tmp_path))
            wait_until(lambda: seen[-1] == states[1] or reader.done())
        finally:
            stop.set()
        reader.result()
    assert {states.index(lists) for lists in seen} == {0, 1}


def test_writers_wait_their_turn_and_a_compaction_loses_none_of_their_pairs(model_path, tmp_path):
    def lessons(name):
        lesson = {"op": "learn", "target": "the cat", "alignment": "0-0 1-1"}
        return [{**lesson, "source": f"el {name}{number}"} for number in range(30)]

    with contextlib.ExitStack() as stack:
        model = stack.enter_context(Model(model_path))
        trained = model.stats()["pairs"]
        writers = {
            name: stack.enter_context(running("translate", model_path, "--format", "jsonl"))
            for name in "ab"
        }
        for name, writer in writers.items():
            assert ask(writer, lessons(name)[0]) == {"ok": True}
        for name, writer in writers.items():
            writer.stdin.write(jsonl(*lessons(name)[1:]))
            writer.stdin.flush()
        compact(model.base, Resources(temp_dir=tmp_path))
        for writer in writers.values():
            assert parse_jsonl(writer.communicate(timeout=PATIENCE)[0]) == [{"ok": True}] * 29
        check(model.project, ignore_progress)
        learned = sorted(" ".join(pair.source) for pair in list(model.base.pairs())[trained:])
    assert learned == sorted(lesson["source"] for name in "ab" for lesson in lessons(name))


def test_the_log_stays_bounded_beside_readers_that_are_never_idle(model_path, tmp_path):
    (tmp_path / "input").write_text(f"{SENTENCE}\n" * 200_000)
    log, sizes = model_path / "grammar.sqlite-wal", []
    with (
        (tmp_path / "input").open("rb") as lines,
        running("translate", model_path, "--workers", 2, stdin=lines) as reader,
        ThreadPoolExecutor() as threads,
        Model(model_path) as writer,
    ):
        reader.stdout.readline()
        threads.submit(reader.stdout.read)
        try:
            for number in range(30):
                fill_log(writer, f"w{number}")
                sizes.append(log.stat().st_size)
            assert reader.poll() is None
        finally:
            reader.terminate()
    assert 3 << 20 < max(sizes) < 14 << 20


@pytest.fixture
def small_log(monkeypatch):
    monkeypatch.setattr("hiero.store.sqlite.shared_connection.MAX_LOG_BYTES", 10_000)


def log_size(path):
    return (path / "grammar.sqlite-wal").stat().st_size


def test_a_paused_reader_is_not_waited_for_and_keeps_its_snapshot(pets, small_log, monkeypatch):
    monkeypatch.setattr("hiero.store.sqlite.shared_connection._PATIENCE_SECONDS", (0.01, 0.01))
    with Remote(pets) as reader, Model(pets) as writer:
        reader.pause_in_a_read()
        time.sleep(0.02)
        with monkeypatch.context() as patch:
            patch.setattr(time, "sleep", lambda _: pytest.fail("it waited"))
            teach(writer, *"abcdef")
        grown = log_size(pets)
        assert reader.finish_the_read() == 3
        teach(writer, "g")
        assert log_size(pets) < 10_000 < grown
    assert taught_words(pets) == list("abcdefg")


def test_another_programs_paused_reader_is_not_waited_for(pets, small_log):
    """Waiting for that reader would take SQLite's busy time-out, a minute, on every write."""
    with Model(pets) as writer, contextlib.closing(sqlite3.connect(pets / "grammar.sqlite")) as raw:
        teach(writer, "a")
        raw.execute("BEGIN")
        before = raw.execute("SELECT * FROM state").fetchall()
        teach(writer, *"bcdef")
        assert raw.execute("SELECT * FROM state").fetchall() == before
        assert log_size(pets) > 10_000
    assert taught_words(pets) == list("abcdef")


def drop_posix_locks(path, how):
    if how == "copytree":
        shutil.copytree(path, path.with_name("copy"))
    elif how == "another model":
        Model(path).close()
    else:
        (path / how).read_bytes()


@pytest.mark.parametrize(
    "how", ["copytree", "another model", "grammar.sqlite", "grammar.sqlite-shm"]
)
def test_opening_the_files_in_the_same_process_loses_nothing(pets, how):
    with Model(pets) as model:
        teach(model, "a")
        drop_posix_locks(pets, how)
        for theirs, ours in ("bc", "de"):
            with Remote(pets) as other:
                teach(other, theirs)
                other.close()
            teach(model, ours)
            assert model.translate(theirs).text == theirs.upper()
    assert taught_words(pets) == list("abcde")


def test_a_reader_whose_posix_locks_were_dropped_keeps_its_snapshot(pets):
    with Model(pets) as model, Remote(pets) as writer:
        teach(writer, "a")
        expected = list(model.base.rules())
        with model.base.store.reading():
            drop_posix_locks(pets, "copytree")
            before = (pets / "grammar.sqlite").read_bytes()
            for number in range(10):
                fill_log(writer, f"w{number}")
            writer.close()
            assert log_size(pets) > 4 << 20
            assert (pets / "grammar.sqlite").read_bytes() == before
            assert list(model.base.rules()) == expected


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child_may_use_its_parents_model(pets):
    with Model(pets) as model:
        teach(model, "a")
        child = multiprocessing.get_context("fork").Process(
            target=lambda: (teach(model, "b"), model.close())
        )
        child.start()
        child.join(PATIENCE)
        teach(model, "c")
    assert (child.exitcode, taught_words(pets)) == (0, list("abc"))


@pytest.mark.parametrize("closed", [True, False], ids=["closed", "dropped"])
def test_the_last_to_leave_leaves_one_file(pets, closed):
    model = Model(pets)
    teach(model, "a")
    if closed:
        model.close()
    del model
    gc.collect()
    assert [path.name for path in pets.glob("grammar*")] == ["grammar.sqlite"]


def test_commits_are_still_flushed_after_a_checkpoint(pets, small_log):
    with Model(pets) as model:
        updating.add_pairs(model.project, KITTENS)
        database = model.base.store.database
        assert (database.pragma("synchronous"), database.pragma("cache_size")) == (2, -2000)
