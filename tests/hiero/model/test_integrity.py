"""Damage to any file of a model is named, and a user's own changes are not taken for it."""

import os
import shutil
import struct
import subprocess
import sys

import pytest
from commands import PATIENCE, call_hiero, run_hiero

from hiero import Model, ModelError, checksums
from hiero.checksums import replace_recorded
from hiero.model.files import integrity
from hiero.model.files.folder import ModelFolder


def flip(path, at=None):
    data = bytearray(path.read_bytes())
    data[len(data) // 2 if at is None else at] ^= 0x40
    path.write_bytes(data)


def halve(path):
    os.truncate(path, path.stat().st_size // 2)


@pytest.mark.parametrize("spoil", [flip, halve])
def test_check_names_each_damaged_file_and_a_remedy(raw_path, spoil):
    folder = ModelFolder(raw_path)
    files = [path for path in raw_path.rglob("*") if path.is_file() and path.stat().st_size]
    assert len(files) > 10
    for path in set(files) - {folder.grammar}:
        before = path.read_bytes()
        spoil(path)
        done = call_hiero("check", raw_path)
        assert (done.returncode, done.stdout) == (1, ""), path
        assert f"Error: {path}:" in done.stderr
        assert "restore" in done.stderr or "--record" in done.stderr
        path.write_bytes(before)
    assert call_hiero("check", raw_path).stderr == ""


def test_all_damaged_files_are_named_on_one_line(raw_path):
    flip(raw_path / "lm.bin")
    (raw_path / "text" / "source-case.txt").unlink()
    (line,) = call_hiero("check", raw_path).stderr.splitlines()
    assert "lm.bin" in line and "source-case.txt: is missing" in line


@pytest.mark.parametrize("name", ["lm.bin", "text/target-case.txt", "text/source.json"])
def test_opening_refuses_a_small_damaged_file(raw_path, name):
    flip(raw_path / name)
    with pytest.raises(ModelError, match=f"{name}: is damaged"):
        Model(raw_path)
    assert call_hiero("check", raw_path, "--record").returncode == 1


def test_opening_compares_only_the_size_of_a_large_file(raw_path, monkeypatch):
    monkeypatch.setattr(integrity, "QUICK_BYTES", 0)
    monkeypatch.setattr(integrity, "fingerprint", None)
    Model(raw_path).close()
    monkeypatch.setattr(integrity, "fingerprint", checksums.fingerprint)
    halve(raw_path / "text" / "target-case.txt")
    with pytest.raises(ModelError, match=r"target-case.txt: is damaged: it has \d+ bytes, not"):
        Model(raw_path)


def test_a_damaged_aligner_stops_learning_but_not_translating(raw_path):
    flip(raw_path / "aligner" / "word.links.npy")
    with Model(raw_path) as model:
        assert model.translate("El gato.").text
        with pytest.raises(ModelError, match=r"word\.links\.npy: is damaged"):
            model.learn("El zorro.", "The fox.")


def test_a_users_own_changes_are_mentioned_until_they_are_recorded(raw_path, tmp_path):
    weights = raw_path / "weights.txt"
    weights.write_text("# Mine\n" + weights.read_text().replace("lm ", "lm 1", 1))
    with replace_recorded(raw_path / "confidence.json") as path:
        path.write_text("{}")
    (raw_path / "confidence.json").unlink()
    (tmp_path / "text").write_text("the cat\nthe dog sleeps\n")
    call_hiero("lm", tmp_path / "text", "--output", tmp_path / "other.bin")
    shutil.copyfile(tmp_path / "other.bin", raw_path / "lm.bin")
    assert run_hiero("translate", raw_path, stdin="El gato.\n").stderr == ""
    done = call_hiero("check", raw_path)
    assert done.returncode == 0
    assert all(name in done.stderr for name in ("weights.txt", "confidence.json", "lm.bin"))
    assert call_hiero("check", raw_path, "--record").returncode == 0
    call_hiero("lm", tmp_path / "text", "--order", 2, "--output", raw_path / "lm.bin")
    assert call_hiero("check", raw_path).stderr == ""


@pytest.mark.parametrize("edited", [False, True])
def test_weights_that_lack_their_last_lines_warn_and_fail_the_check(raw_path, caplog, edited):
    weights = raw_path / "weights.txt"
    weights.write_text("# Mine\n" * edited + "".join(weights.read_text().splitlines(True)[:2]))
    Model(raw_path).close()
    assert "weights.txt: is cut short" in caplog.text
    assert call_hiero("check", raw_path).returncode == 1
    assert call_hiero("check", raw_path, "--record").returncode == 0


@pytest.mark.parametrize("failing", [1, 2])
def test_a_file_and_its_record_agree_wherever_a_replacement_stops(raw_path, monkeypatch, failing):
    write, calls = checksums.write_checksums, []

    def interrupted(*arguments):
        calls.append(None)
        if len(calls) == 1:
            write(*arguments)
        if len(calls) == failing:
            raise KeyboardInterrupt

    monkeypatch.setattr(checksums, "write_checksums", interrupted)
    with pytest.raises(KeyboardInterrupt), replace_recorded(raw_path / "lm-source.json") as path:
        path.write_text("{}")
    assert ((raw_path / "lm-source.json").read_text() == "{}") == (failing == 2)
    assert call_hiero("check", raw_path).stderr == ""


def test_a_shrunk_copy_is_not_made_of_a_damaged_model(raw_path, tmp_path):
    flip(raw_path / "lm-source.json")
    assert "is damaged" in call_hiero("shrink", raw_path, tmp_path / "copy", "--size", "9M").stderr


@pytest.mark.parametrize("damage", ["word ids", "scores"])
def test_a_language_model_that_would_crash_kenlm_gives_an_error(raw_path, damage):
    (raw_path / "checksums.json").unlink()
    data = bytearray((raw_path / "lm.bin").read_bytes())
    (words,) = struct.unpack_from("<Q", data, 108)
    start = -(-(108 + 8 * data[88]) // 8) * 8 + 8
    end = start + 12 * int(words * 1.5)
    if damage == "word ids":
        for at in range(start + 8, end, 12):
            data[at + 3] = 0x40 * (data[at] > 2)  # The ids of <s> and </s> are read while loading.
    else:
        data[end : end + 8 * words] = b"\xff" * 8 * words
    (raw_path / "lm.bin").write_bytes(data)
    done = run_hiero("translate", raw_path, stdin="El gato.\n" * 2)
    assert (done.returncode, done.stdout) == (1, "\n\n")
    assert done.stderr.count("lm.bin: the language model is damaged") == 2


def test_a_file_that_is_cut_short_while_it_is_mapped_is_named(raw_path):
    script = f"""
import hiero, os
model = hiero.Model({str(raw_path)!r})
model.translate("El gato.")
os.truncate({str(raw_path / "text" / "source-case.txt")!r}, 0)
model.translate("La Hermana Duerme.")"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=PATIENCE)
    assert done.returncode and b"source-case.txt: it was cut short while in use" in done.stderr
