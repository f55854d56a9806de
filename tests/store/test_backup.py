"""`hiero backup` and `Model.backup`. The soak also runs them beside writers, and kills them."""

import shutil
from pathlib import Path
from unittest.mock import ANY

import pytest
from click.testing import CliRunner
from commands import call_hiero
from crashing import taught_words, teach

from hiero import InputError, Model
from hiero.tools.cli import main


def other_files(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and "grammar" not in path.name)
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def test_a_copy_has_every_file_and_update_and_needs_no_log(tmp_path):
    stored = Path(__file__).parents[1] / "stored_models" / "format-2"
    path, copy = shutil.copytree(stored, tmp_path / "model"), tmp_path / "new" / "copy"
    (path / "lm.bin").symlink_to((path / "lm.bin").rename(tmp_path / "elsewhere"))
    (path / "loop").symlink_to(path)
    (path / "weights.txt").chmod(0o640)
    expected = other_files(stored)
    (path / ".unfinished-0.bin").touch()
    with Model(path) as model:
        teach(model, "a")
        result = CliRunner().invoke(main, ["backup", str(path), str(copy)])
        teach(model, "b")
    assert (result.exit_code, result.stdout) == (0, "")
    assert other_files(copy) == expected | {Path("checksums.json"): ANY}
    assert call_hiero("check", copy).stderr == ""
    assert [file.name for file in copy.glob("grammar*")] == ["grammar.sqlite"]
    assert (copy / "grammar.sqlite").read_bytes()[18:20] == b"\2\2"  # In WAL mode
    assert not (copy / "lm.bin").is_symlink()
    assert (copy / "weights.txt").stat().st_mode & 0o777 == 0o640
    assert (taught_words(copy), taught_words(path)) == (["a"], ["a", "b"])


def test_files_that_change_meanwhile_are_copied_again(pets, tmp_path, monkeypatch):
    (pets / "first").write_text("old")
    (pets / "gone").touch()

    def copy_and_change(source, target, copy=shutil.copyfile):
        copy(source, target)
        if source.name == "first" and source.read_text() == "old":
            source.write_text("newer")
            (pets / "gone").unlink()
            (pets / "second").write_text("goes with the newer")

    monkeypatch.setattr(shutil, "copyfile", copy_and_change)
    with Model(pets) as model:
        model.backup(tmp_path / "copy")
    assert other_files(tmp_path / "copy") == other_files(pets)


@pytest.mark.parametrize(
    ("place", "force", "message"),
    [
        ("pets", True, "apart from the model"),
        ("pets/copy", False, "apart from the model"),
        (".", True, "apart from the model"),
        ("older", False, "a model here already"),
        ("letters", True, "is not a model"),
        ("letters/one", True, "is a file"),
    ],
)
def test_nothing_is_overwritten_by_mistake(pets, tmp_path, place, force, message):
    shutil.copytree(pets, tmp_path / "older")
    (tmp_path / "letters").mkdir()
    (tmp_path / "letters" / "one").write_text("Dear")
    before = other_files(tmp_path)
    with Model(pets) as model, pytest.raises(InputError, match=message):
        model.backup(tmp_path / place, force=force)
    assert other_files(tmp_path) == before
