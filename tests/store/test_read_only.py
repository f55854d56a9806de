"""Readers that may not write: other users, read-only and full disks, network file systems."""

import contextlib
import os
import shutil
import sqlite3
import subprocess
from pathlib import Path

import pytest
from commands import HIERO, PATIENCE
from crashing import Remote, fill_log, obey_permissions, taught_words, teach
from serving import parse_jsonl

from hiero import HieroError, Model, ModelError
from hiero.files import replace_atomically
from hiero.store.sqlite import mounts

OWNER = 65534
RELEASED = Path(__file__).parents[1] / "stored_models" / "format-2"
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as two users")


def files_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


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


def leave(path, state):
    with Remote(path) as model:
        teach(model, "a")
        if state == "closed":
            model.close()
    if state == "crashed, with no index":
        (path / "grammar.sqlite-shm").unlink()


STATES = ["closed", "crashed", "crashed, with no index"]


@pytest.mark.parametrize("state", STATES)
def test_a_read_only_folder_translates_backs_up_and_refuses_updates(pets, tmp_path, state):
    leave(pets, state)
    files = files_of(pets)
    with read_only(pets), Remote(pets, obey_permissions) as reader:
        with pytest.raises(ModelError, match="read-only"):
            teach(reader, "b")
        assert reader.translate("a").text == "A"
        reader.backup(tmp_path / "copy")
        reader.close()
    assert files_of(pets) == files
    assert taught_words(tmp_path / "copy") == ["a"]


def give_away(model):
    """Gives the model to another user. Root can still write it, but only with its capabilities."""
    for path in (model, *model.rglob("*")):
        os.chown(path, OWNER, OWNER)
        path.chmod(0o755 if path.is_dir() else 0o644)
    return model


@pytest.fixture
def owned(pets):
    return give_away(pets)


@needs_root
@pytest.mark.parametrize("state", STATES)
def test_another_user_sees_each_update_as_writers_come_and_go(owned, state):
    leave(owned, state)
    with Remote(owned, obey_permissions) as reader:
        for word, ending in zip("bcde", ("close", "kill", "close", "close"), strict=True):
            assert reader.translate(word).text == word
            with Remote(owned) as writer:
                teach(writer, word)
                if word in "de":
                    assert reader.translate(word).text == word.upper()
                getattr(writer, ending)()
            assert reader.translate(word).text == word.upper()
        assert {path.stat().st_uid for path in owned.iterdir()} == {OWNER}


@needs_root
@pytest.mark.parametrize("state", STATES)
def test_the_file_does_not_change_under_another_users_read(owned, state):
    leave(owned, state)
    before = (owned / "grammar.sqlite").read_bytes()
    with Remote(owned, obey_permissions) as reader:
        reader.pause_in_a_read()
        with Model(owned) as writer:
            for number in range(10):
                fill_log(writer, f"w{number}")
        assert (owned / "grammar.sqlite").read_bytes() == before
        assert (reader.finish_the_read(), reader.stats()["pairs"]) == (4, 14)
        Model(owned).close()
        assert (owned / "grammar.sqlite-wal").stat().st_size == 0


@needs_root
@pytest.mark.parametrize("with_log", [False, True])
def test_another_user_follows_a_released_model_through_its_migration(tmp_path, with_log):
    path = give_away(shutil.copytree(RELEASED, tmp_path / "model"))
    with contextlib.closing(sqlite3.connect(path / "grammar.sqlite")) as earlier_release:
        if with_log:
            earlier_release.execute("PRAGMA user_version = 2")
        with Remote(path, obey_permissions) as reader:
            assert reader.translate("El matou duerme.").text == "The  tomcat sleeps!"
            reader.backup(tmp_path / "copy")
            with Model(path) as owner:
                teach(owner, "b")
            assert reader.translate("b").text == "B"
    assert (taught_words(path), taught_words(tmp_path / "copy")) == (["b"], [])


@needs_root
def test_a_reader_leaves_no_file_of_its_own_in_a_folder_that_it_could_write(owned):
    owned.chmod(0o777)
    with Remote(owned, obey_permissions) as reader:
        assert reader.translate("chat").text == "cat"
        assert {path.stat().st_uid for path in owned.iterdir()} == {OWNER}


@needs_root
def test_a_reader_passes_over_the_log_of_a_replaced_grammar(owned, pets_model):
    leave(owned, "crashed")
    shutil.copyfile(pets_model / "grammar.sqlite", owned / "grammar.sqlite")
    with Remote(owned, obey_permissions) as reader:
        assert reader.stats()["pairs"] == 3
        with Model(owned) as writer:
            teach(writer, "b")
            assert [reader.translate(word).text for word in "ab"] == ["a", "B"]


@needs_root
def test_a_log_that_cannot_be_read_is_named(owned):
    leave(owned, "crashed")
    (owned / "grammar.sqlite-wal").chmod(0o600)
    with pytest.raises(ModelError, match="-wal: it holds the latest updates"):
        Remote(owned, obey_permissions)


def test_a_replaced_file_keeps_its_permissions(tmp_path):
    (path := tmp_path / "weights.txt").touch()
    path.chmod(0o604)
    with replace_atomically(path) as unfinished:
        unfinished.write_text("new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o604)


def on_own_disk(script, pets, tmp_path):
    """Runs a script beside the folder `model`, on a disk that only the script can see."""
    (disk := tmp_path / "disk").mkdir()
    mounting = ["unshare", "--mount", "sh", "-ec"]
    mount = f"mount -t tmpfs -o size=2m none '{disk}'"
    if not shutil.which("unshare") or subprocess.run([*mounting, mount]).returncode:
        pytest.skip("cannot mount a disk here")
    script = f"{mount}; cd '{disk}'; cp -R '{pets}' model; {script}".replace("HIERO", HIERO)
    done = subprocess.run([*mounting, script], capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("state", STATES)
def test_a_read_only_disk(pets, tmp_path, state):
    leave(pets, state)
    script = 'mount -o remount,ro "$PWD"; echo a | HIERO translate model'
    assert on_own_disk(script, pets, tmp_path) == "A\n"


@pytest.mark.parametrize("state", ["closed", "crashed, with no index"])
def test_a_disk_that_is_full_before_opening_still_translates(pets, tmp_path, state):
    leave(pets, state)
    requests = """'{"op": "learn", "source": "b", "target": "B"}' '{"text": "a"}'"""
    script = (
        f"cat /dev/zero > filler || printf '%s\\n' {requests}"
        " | HIERO translate model --format jsonl"
    )
    refusal, translation = on_own_disk(script, pets, tmp_path).splitlines()
    assert "the disk may be full" in refusal and '"A"' in translation


def test_a_disk_that_fills_up_gives_its_own_code(pets, tmp_path):
    leave(pets, "closed")
    learn = """'{"op": "learn", "source": "b", "target": "B"}'"""
    script = (
        "head -c 100000 /dev/zero > room; cat /dev/zero > filler || rm room;"
        f" yes {learn} | head -n 50 | HIERO translate model --format jsonl"
    )
    replies = parse_jsonl(on_own_disk(script, pets, tmp_path))
    assert {reply.get("error", {}).get("code") for reply in replies} == {None, "disk_full"}


@pytest.fixture
def mounted_as(pets, tmp_path, monkeypatch):
    def mount(kind):
        device = f"{os.major(pets.stat().st_dev)}:{os.minor(pets.stat().st_dev)}"
        (tmp_path / "mounts").write_text(
            "20 1 999:1 / /other rw - nfs4 files:/other rw\n"
            f"21 1 {device} / /my\\040models rw,relatime shared:1 - {kind} files:/models rw\n"
        )
        monkeypatch.setattr(mounts, "_MOUNTS", tmp_path / "mounts")

    return mount


@pytest.mark.parametrize("kind", ["nfs4", "cifs", "virtiofs", "fuse.grpcfuse", "fakeowner"])
@pytest.mark.parametrize("state", ["closed", "crashed"])
def test_a_network_file_system_is_only_read(pets, mounted_as, kind, state):
    leave(pets, state)
    files = files_of(pets)
    mounted_as(kind)
    with Model(pets) as model:
        with pytest.raises(ModelError, match=r"network file system \(.*HIERO_SINGLE_HOST"):
            teach(model, "b")
        assert model.translate("a").text == "A"
    assert files_of(pets) == files


@pytest.mark.parametrize(("kind", "single_host"), [("ext4", ""), ("nfs4", "1")])
def test_a_local_disk_or_a_single_host_is_written(pets, mounted_as, monkeypatch, kind, single_host):
    mounted_as(kind)
    monkeypatch.setenv("HIERO_SINGLE_HOST", single_host)
    with Model(pets) as model:
        teach(model, "a")
    assert taught_words(pets) == ["a"]


def test_a_grammar_given_a_rollback_journal_still_works(pets):
    with contextlib.closing(sqlite3.connect(pets / "grammar.sqlite")) as raw:
        raw.execute("PRAGMA journal_mode = DELETE")
    with Model(pets) as model:
        teach(model, "a", "b")
    assert taught_words(pets) == ["a", "b"]


def test_an_old_sqlite_is_named(pets, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 26, 0))
    monkeypatch.setattr(sqlite3, "sqlite_version", "3.26.0")
    with pytest.raises(HieroError, match=r"needs SQLite 3\.31\.0 or later, .* has 3\.26\.0"):
        Model(pets)
