"""Another grammar put in a model's place, by any means, is never mixed with the old one's log."""

import shutil
import sqlite3
from contextlib import closing, nullcontext

import pytest
from crashing import Remote, taught_words, teach

from hiero import Model, ModelError
from hiero.corpus.inputs import TextPair
from hiero.model.updating import add_pairs

GRAMMAR = "grammar.sqlite"


def rename(source, target):
    shutil.copyfile(source, target.with_name("new")).rename(target)


def copy_each(copy_file, *, delete=False):
    def restore(saved, model):
        for path in model.glob(f"{GRAMMAR}-*") if delete else ():
            path.unlink()
        for path in sorted(saved.glob(f"{GRAMMAR}*")):
            copy_file(path, model / path.name)

    return restore


def whole_folder(saved, model):
    with Model(saved) as copy:
        copy.backup(model, force=True)


RESTORES = {
    "rename or rsync": copy_each(rename),
    "rsync --delete": copy_each(rename, delete=True),
    "cp": copy_each(shutil.copyfile),
    "rm and cp": copy_each(shutil.copyfile, delete=True),
    "backup --force": whole_folder,
}


@pytest.mark.parametrize("restore", RESTORES)
@pytest.mark.parametrize("user", ["killed", "in another process", "in this process"])
@pytest.mark.parametrize("origin", ["copied before", "diverged", "backup", "copied while open"])
def test_a_restore_takes_effect_whole(pets, tmp_path, origin, user, restore):
    saved, expected = tmp_path / "saved", {"copied before": [], "diverged": ["x", "y"]}
    if origin in expected:
        with Model(shutil.copytree(pets, saved)) as other:
            teach(other, *expected[origin])
    with Model(pets) if user == "in this process" else Remote(pets) as model:
        teach(model, "a")
        if origin == "backup":
            model.backup(saved)
        elif origin == "copied while open":
            shutil.copytree(pets, saved)
        teach(model, "b", "c")
        assert model.translate("b").text == "B"
        if user == "killed":
            model.kill()
        RESTORES[restore](saved, pets)
        words = [*expected.get(origin, "a"), "d"]
        if user != "killed" and origin in ("backup", "copied while open"):
            assert model.translate("b").text == "b"
        with Model(pets) as newcomer:
            teach(newcomer, "d")
            if user != "killed":
                assert [model.translate(word).text for word in "bd"] == ["b", "D"]
                teach(model, "e")
                words.append("e")
                model.close()
            assert newcomer.stats()["taught_pairs"] == len(words)
    assert taught_words(pets) == words


@pytest.mark.parametrize("copy_file", [rename, shutil.copyfile])
@pytest.mark.parametrize("killed", [True, False], ids=["killed", "open"])
@pytest.mark.parametrize("how", ["backup", "vacuum"])
def test_a_copy_that_sqlite_made_can_be_restored(pets, tmp_path, how, killed, copy_file):
    saved = tmp_path / "saved"
    with Remote(pets) as model:
        teach(model, "a")
        with (
            closing(sqlite3.connect(pets / GRAMMAR)) as live,
            closing(sqlite3.connect(saved)) as to,
        ):
            live.backup(to) if how == "backup" else live.execute("VACUUM INTO ?", [str(saved)])
        teach(model, "b")
        if killed:
            model.kill()
        copy_file(saved, pets / GRAMMAR)
        with nullcontext(model) if not killed else Model(pets) as user:
            teach(user, "c")
        assert taught_words(pets) == ["a", "c"]
    assert (pets / GRAMMAR).read_bytes()[18:20] == b"\2\2"  # In WAL mode


def test_a_reader_follows_a_restored_grammar_back_into_wal_mode(pets):
    with closing(sqlite3.connect(pets / GRAMMAR)) as connection:
        connection.execute("PRAGMA journal_mode = DELETE")
    with Remote(pets) as reader, Model(pets) as writer:
        teach(writer, "a")
        assert reader.translate("a").text == "A"
        reader.pause_in_a_read()
        teach(writer, "b")
        assert reader.finish_the_read() == 4


@pytest.fixture
def other(pets, tmp_path):
    with Model(shutil.copytree(pets, tmp_path / "other")) as model:
        teach(model, "x", "y")
    return tmp_path / "other" / GRAMMAR


@pytest.mark.parametrize("copy_file", [rename, shutil.copyfile])
@pytest.mark.parametrize("words", ["", "ab"], ids=["only read", "taught"])
def test_closing_a_replaced_grammar_leaves_the_new_one_alone(pets, other, copy_file, words):
    with Model(pets) as model:
        teach(model, *words)
        copy_file(other, pets / GRAMMAR)
    assert (pets / GRAMMAR).read_bytes() == other.read_bytes()
    assert taught_words(pets) == ["x", "y"]


def test_an_idle_reader_notices_an_overwrite_that_others_have_since_updated(pets, other):
    with Remote(pets) as reader:
        assert reader.translate("x").text == "x"
        shutil.copyfile(other, pets / GRAMMAR)
        with Model(pets) as model:
            teach(model, "z")
        assert [reader.translate(word).text for word in "xz"] == ["X", "Z"]


def test_the_old_log_is_kept_and_still_fits_the_old_file(pets, other, caplog):
    with Remote(pets) as model:
        teach(model, "a")
    old = (pets / GRAMMAR).rename(pets.with_name("old"))
    other.rename(pets / GRAMMAR)
    assert taught_words(pets) == ["x", "y"]
    (kept,) = pets.glob(f"{GRAMMAR}-wal-*")
    assert kept.name in caplog.text
    old.rename(pets / GRAMMAR)
    kept.rename(pets / f"{GRAMMAR}-wal")
    assert taught_words(pets) == ["a"]


def test_a_crashed_model_keeps_its_log_wherever_it_is_copied(pets, tmp_path):
    with Remote(pets) as model:
        teach(model, "a", "b")
    assert taught_words(shutil.copytree(pets, tmp_path / "copy")) == ["a", "b"]


@pytest.mark.parametrize("size", [0, 50, 3000])
def test_a_half_copied_file_is_refused_and_costs_no_update(pets, size):
    with Remote(pets) as model:
        teach(model, "a")
    whole = (pets / GRAMMAR).read_bytes()
    (pets / GRAMMAR).write_bytes(whole[:size])
    with pytest.raises(ModelError):
        taught_words(pets)
    (pets / GRAMMAR).write_bytes(whole)
    assert taught_words(pets) == ["a"]


def test_a_write_to_a_grammar_replaced_meanwhile_is_not_acknowledged(pets, other):
    def pairs():
        yield TextPair("a", ("A",), ("0-0",))
        other.rename(pets / GRAMMAR)

    with Model(pets) as model, pytest.raises(ModelError, match="replaced meanwhile"):
        add_pairs(model.project, pairs())
    assert taught_words(pets) == ["x", "y"]
