"""The commands that show and change a model."""

import json
import shutil

import pytest
from click.testing import CliRunner
from commands import call_hiero

from hiero import Model
from hiero.tools.commands.maintaining import update


@pytest.fixture
def model_path(short_model, tmp_path):
    return shutil.copytree(short_model, tmp_path / "model")


@pytest.fixture
def pairs(tmp_path):
    (tmp_path / "new.es").write_text("el matou duerme .\n\n", encoding="utf-8")
    (tmp_path / "new.en").write_text("the tomcat sleeps .\nunpaired\n", encoding="utf-8")
    return "--source", tmp_path / "new.es", "--target", tmp_path / "new.en"


def info(path):
    return json.loads(call_hiero("info", path, "--json").stdout)


def test_adding_compacting_and_removing_gives_the_first_grammar_back(model_path, run_hiero, pairs):
    exported = call_hiero("export", model_path, "--format", "moses").stdout
    assert info(model_path)["rules"] == exported.count("\n")
    added = call_hiero("update", model_path, *pairs)
    assert "Added 1 pairs" in added.stderr and "Skipped 1 with an empty side" in added.stderr
    assert call_hiero("compact", model_path).returncode == 0
    assert run_hiero("translate", model_path, stdin="un matou\n").stdout == "a tomcat\n"
    assert call_hiero("update", model_path, *pairs, "--remove").returncode == 0
    after = call_hiero("export", model_path, "--format", "moses").stdout
    assert sorted(after.split("\n")) == sorted(exported.split("\n"))
    again = call_hiero("update", model_path, *pairs, "--remove")
    assert (again.returncode, "new.es:1: this pair is not in the model" in again.stderr) == (
        1,
        True,
    )


def test_compact_lm_teaches_the_language_model_the_new_words(model_path, run_hiero, pairs):
    def unknown_to_lm():
        request = '{"text": "matou", "nbest": 1}\n'
        reply = run_hiero("translate", model_path, "--format", "jsonl", stdin=request).stdout
        return json.loads(reply)["nbest"][0]["features"]["lm_unknown"]

    call_hiero("update", model_path, *pairs)
    assert unknown_to_lm() == 1
    assert call_hiero("compact", model_path, "--lm").returncode == 0
    assert (unknown_to_lm(), info(model_path)["changed_pairs"]) == (0, 0)


def test_rules_shows_those_with_gaps_too(example_model):
    lines = call_hiero("rules", example_model, "el gato negro").stdout.split("\n")
    assert any(line.startswith("[X,1] negro ||| black [X,1] ||| 1-0 ||| count=") for line in lines)
    done = call_hiero("rules", example_model, "zzz")
    assert (done.returncode, done.stdout) == (0, "")


def test_info_for_people(example_model):
    assert "pairs                 400\n" in call_hiero("info", example_model).stdout


def test_learn_teaches_the_pairs_of_several_files(model_path, tmp_path):
    (tmp_path / "a.tsv").write_text("el gato negro\tour sooty friend\n")
    (tmp_path / "b.po").write_text('msgid "el perro"\nmsgstr "old Rex"\n')
    flags = [str(model_path), "--learn", *(f"--corpus={tmp_path / n}" for n in ("a.tsv", "b.po"))]
    assert "Learned 2 pairs" in CliRunner().invoke(update.command, flags).stderr
    with Model(model_path) as model:
        assert model.translate("el gato negro").text == "our sooty friend"
        assert model.translate("el perro").text == "old Rex"
    assert CliRunner().invoke(update.command, [*flags, "--remove"]).exit_code == 2
