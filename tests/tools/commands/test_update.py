"""The commands that show and change a model."""

import json

import pytest


@pytest.fixture
def pairs(tmp_path):
    (tmp_path / "new.es").write_text("el matou duerme .\n\n", encoding="utf-8")
    (tmp_path / "new.en").write_text("the tomcat sleeps .\nunpaired\n", encoding="utf-8")
    return "--source", tmp_path / "new.es", "--target", tmp_path / "new.en"


def info(run_hiero, path):
    return json.loads(run_hiero("info", path, "--json").stdout)


def test_adding_compacting_and_removing_gives_the_first_grammar_back(model_path, run_hiero, pairs):
    exported = run_hiero("export", model_path, "--format", "moses").stdout
    assert info(run_hiero, model_path)["rules"] == exported.count("\n")
    added = run_hiero("update", model_path, *pairs)
    assert "Added 1 pairs" in added.stderr and "Skipped 1 with an empty side" in added.stderr
    assert run_hiero("compact", model_path).returncode == 0
    assert run_hiero("translate", model_path, stdin="un matou\n").stdout == "a tomcat\n"
    assert run_hiero("update", model_path, *pairs, "--remove").returncode == 0
    after = run_hiero("export", model_path, "--format", "moses").stdout
    assert sorted(after.split("\n")) == sorted(exported.split("\n"))
    again = run_hiero("update", model_path, *pairs, "--remove")
    assert (again.returncode, "new.es:1: this pair is not in the model" in again.stderr) == (
        1,
        True,
    )


def test_compact_lm_teaches_the_language_model_the_new_words(model_path, run_hiero, pairs):
    def unknown_to_lm():
        request = '{"text": "matou", "nbest": 1}\n'
        reply = run_hiero("translate", model_path, "--format", "jsonl", stdin=request).stdout
        return json.loads(reply)["nbest"][0]["features"]["lm_unknown"]

    run_hiero("update", model_path, *pairs)
    assert unknown_to_lm() == 1
    assert run_hiero("compact", model_path, "--lm").returncode == 0
    assert (unknown_to_lm(), info(run_hiero, model_path)["changed_pairs"]) == (0, 0)


def test_rules_shows_those_with_gaps_too(example_model, run_hiero):
    lines = run_hiero("rules", example_model, "el gato negro").stdout.split("\n")
    assert any(line.startswith("[X,1] negro ||| black [X,1] ||| 1-0 ||| count=") for line in lines)
    assert run_hiero("rules", example_model, "zzz").stdout == ""


def test_info_for_people(example_model, run_hiero):
    assert "pairs                 400\n" in run_hiero("info", example_model).stdout
