"""Taught pairs, the glossary and bans, through the public API and the commands."""

import pytest
from commands import call_hiero

import hiero

SEEN = "el gato come pescado ."


@pytest.fixture
def model(model_path):
    with hiero.Model(model_path) as opened:
        yield opened


def test_a_taught_source_comes_back_as_last_taught_until_it_is_forgotten(model):
    original = model.translate(SEEN)
    model.learn(SEEN, "first ||| <s> 'version")
    model.learn(SEEN, "second version")
    assert model.translate(f"  {SEEN} ").text == "second version"
    model.forget(SEEN, "second version")
    assert model.translate(SEEN).text == "first ||| <s> 'version"
    model.forget(SEEN, "first ||| <s> 'version")
    assert model.translate(SEEN) == original
    with pytest.raises(hiero.UnknownPairError):
        model.forget(SEEN, "second version")


def test_a_taught_word_serves_other_sentences(model):
    model.learn("el matou", "the tomcat")
    assert model.translate("un matou").text == "a tomcat"


def test_a_requests_terms_outrank_a_taught_pair(model):
    model.learn(SEEN, "taught")
    assert "Felix" in model.translate(SEEN, terms={"gato": "Felix"}).text
    assert model.translate(SEEN, terms={"perro": "Rex"}).text == "taught"


@pytest.mark.parametrize(
    ("source", "target", "options"),
    [
        ("", "a", {}),
        ("a " * 101, "a", {}),
        ("a", "\ud800", {}),
        ("a", "b", {"alignment": "0-3"}),
        ("a", "b", {"weight": 10**9}),
    ],
)
def test_a_bad_lesson_changes_nothing(model, source, target, options):
    before = model.stats()
    with pytest.raises(hiero.InputError):
        model.learn(source, target, **options)
    assert model.stats() == before


def test_the_glossary_reaches_an_open_model_and_can_be_undone(model, model_path):
    original = model.translate(SEEN).text
    assert call_hiero("glossary", model_path, "gato", "house tiger").returncode == 0
    assert model.translate(SEEN).text == original.replace("cat", "house tiger") != original
    assert call_hiero("glossary", model_path).stdout == "gato\thouse tiger\n"
    assert "Felix" in model.translate(SEEN, terms={"gato": "Felix"}).text
    assert call_hiero("glossary", model_path, "gato", "--remove").returncode == 0
    assert model.translate(SEEN).text == original
    again = call_hiero("glossary", model_path, "gato", "--remove")
    assert (again.returncode, "not in the glossary" in again.stderr) == (1, True)


def test_a_glossary_file_is_added_whole_or_not_at_all(model, model_path, tmp_path):
    terms = tmp_path / "terms.txt"
    terms.write_text("gato ||| tiger\nperro ||| \n", encoding="utf-8")
    failed = call_hiero("glossary", model_path, "--corpus", terms)
    assert (failed.returncode, "terms.txt:2" in failed.stderr, model.stats()["terms"]) == (
        1,
        True,
        0,
    )
    terms.write_text("gato ||| tiger\nperro ||| wolf\n", encoding="utf-8")
    assert call_hiero("glossary", model_path, "--corpus", terms).returncode == 0
    assert model.translate("perro").text == "wolf"


def test_a_banned_rule_is_shown_not_used_and_can_come_back(model, model_path):
    assert model.translate("gato").text == "cat"
    assert call_hiero("ban", model_path, "gato", "cat").returncode == 0
    assert model.translate("gato").text != "cat"
    assert call_hiero("ban", model_path).stdout == "gato ||| cat\n"
    shown = call_hiero("rules", model_path, "gato").stdout.split("\n")[0]
    assert shown.startswith("gato ||| cat ||| 0-0 ||| count=") and shown.endswith("||| banned")
    assert call_hiero("ban", model_path, "gato", "cat", "--remove").returncode == 0
    assert model.translate("gato").text == "cat"
    missing = call_hiero("ban", model_path, "gato", "dog")
    assert (missing.returncode, "no such rule" in missing.stderr) == (1, True)
