"""One model folder, used by several processes at once or by one that may not write."""

import contextlib
import ctypes
import os
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from commands import PATIENCE
from serving import ask, jsonl, parse_jsonl, running, serving

from hiero.corpus.reading import TextPair
from hiero.resources import Resources, ignore_progress
from hiero.search.weights import format_weights
from hiero.store import updating
from hiero.store.checking import check
from hiero.store.compaction import compact
from hiero.store.model import Model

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
    with serving(model_path) as server, server.client() as client, Model(model_path) as writer:
        weights = {**writer.weights, "lm": 2 * writer.weights["lm"]}
        seen = [nbest_of_daemon(client)]
        for change in (
            lambda: updating.add_pairs(writer, KITTENS),
            lambda: compact(writer, resources),
            lambda: updating.remove_pairs(writer, KITTENS),
            lambda: updating.add_pairs(writer, KITTENS[:1]),
            lambda: compact(writer, resources, lm=True),
            lambda: writer.folder.weights.write_text(format_weights(weights)),
        ):
            change()
            seen.append(nbest_of_daemon(client))
            assert seen[-1] == nbest_of_new_model(model_path)
    assert [seen.index(lists) for lists in seen] == [0, 1, 1, 0, 4, 5, 6]


def test_each_sentence_reads_one_snapshot_while_another_process_writes(model_path, tmp_path):
    stop = threading.Event()

    def read(client):
        seen = [nbest_of_daemon(client)]
        while not stop.wait(0.002):
            seen.append(nbest_of_daemon(client))
        return seen

    with (
        serving(model_path) as server,
        server.client() as client,
        Model(model_path) as writer,
        ThreadPoolExecutor() as threads,
    ):
        states = [nbest_of_new_model(model_path)]
        reader = threads.submit(read, client)
        try:
            for _ in range(10):
                updating.add_pairs(writer, KITTENS)
                updating.remove_pairs(writer, KITTENS)
            updating.add_pairs(writer, KITTENS)
            compact(writer, Resources(temp_dir=tmp_path))
        finally:
            stop.set()
        states.append(nbest_of_new_model(model_path))
        assert [lists for lists in reader.result() if lists not in states] == []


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
        compact(model, Resources(temp_dir=tmp_path))
        for writer in writers.values():
            assert parse_jsonl(writer.communicate(timeout=PATIENCE)[0]) == [{"ok": True}] * 29
        check(model, ignore_progress)
        learned = sorted(" ".join(pair.source) for pair in list(model.pairs())[trained:])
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
            for number in range(30):  # Each of these writes over half a megabyte.
                writer.learn(f"w{number}", "x" * 300_000, alignment="0-0")
                sizes.append(log.stat().st_size)
            assert reader.poll() is None
        finally:
            reader.terminate()
    assert max(sizes) < 10 << 20


def obey_permissions():
    """Root ignores permission bits, unless the program that it starts gives that up."""
    drop_from_bounding_set, override_permissions = 24, 1  # prctl(2), capabilities(7)
    if os.geteuid() == 0 and ctypes.CDLL(None).prctl(drop_from_bounding_set, override_permissions):
        raise PermissionError("root cannot be made to obey permissions here")


@contextlib.contextmanager
def read_only(folder):
    modes = {path: path.stat().st_mode for path in [folder, *folder.rglob("*")]}
    for path, mode in modes.items():
        path.chmod(mode & ~0o222)
    try:
        yield
    finally:
        for path, mode in modes.items():
            path.chmod(mode)


def files_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("crashed", [False, True], ids=["closed", "with a log left by a crash"])
def test_a_read_only_folder_translates_and_refuses_updates(run_hiero, model_path, crashed):
    lesson = {"op": "learn", "source": "gato", "target": "puss"}
    with running("translate", model_path, "--format", "jsonl") as process:
        assert ask(process, lesson) == {"ok": True}
        if not crashed:
            process.communicate(timeout=PATIENCE)
    files = files_of(model_path)
    assert (model_path / "grammar.sqlite-wal" in files) == crashed
    with read_only(model_path):
        requests = jsonl({"text": "gato"}, lesson, {"text": "perro"})
        args = ("translate", model_path, "--format", "jsonl")
        done = run_hiero(*args, stdin=requests, preexec_fn=obey_permissions)
    taught, refusal, other = parse_jsonl(done.stdout)
    assert (taught["text"], refusal["error"]["code"], other["text"]) == ("puss", "bad_model", "dog")
    assert "read-only" in refusal["error"]["message"]
    assert files_of(model_path) == files


def test_a_reader_without_write_access_sees_a_later_writer(model_path):
    with contextlib.ExitStack() as stack:
        with read_only(model_path):
            args = ("translate", model_path)
            reader = stack.enter_context(running(*args, preexec_fn=obey_permissions))
            assert ask(reader, b"gato\n") == b"cat\n"
        with Model(model_path) as writer:
            writer.learn("gato", "puss")
            with read_only(model_path):
                assert ask(reader, b"gato\n") == b"puss\n"
