"""Plural forms, in a model of a few model-written Polish entries."""

import pytest
from commands import call_hiero

import hiero

HEADER = 'msgid ""\nmsgstr "Language: pl\\nContent-Type: text/plain; charset=UTF-8\\n"\n\n'
NOUNS = {
    "file": ("plik", "pliki", "plików"),
    "button": ("przycisk", "przyciski", "przycisków"),
    "page": ("strona", "strony", "stron"),
}
CATEGORIES = ("one", "few", "many")


def entry(source, targets):
    forms = "".join(f'msgstr[{at}] "{text}"\n' for at, text in enumerate(targets))
    return f'msgid "{source}"\nmsgid_plural "{source}s"\n{forms}\n'


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plurals")
    plain = {"Delete": "Usuń", "result": "wynik", "results": "wyniki", "no results": "brak wyników"}
    (folder / "pl.po").write_text(
        HEADER
        + "".join(entry(f"%d {noun}", [f"%d {one}" for one in NOUNS[noun]]) for noun in NOUNS)
        + "".join(f'msgid "{source}"\nmsgstr "{target}"\n\n' for source, target in plain.items())
    )
    languages = "--source-lang", "en", "--target-lang", "pl"
    assert not call_hiero(
        "train", folder / "m", "--corpus", folder / "pl.po", *languages
    ).returncode
    return folder / "m"


@pytest.fixture
def model(trained, tmp_path):
    with hiero.Model(trained) as original:
        original.backup(tmp_path / "m")
    with hiero.Model(tmp_path / "m") as opened:
        yield opened


def forms(model, singular, plural=None, **options):
    texts = singular, *[plural or f"{singular}s"] * 2
    return [
        model.translate(t, plural=c, **options).text for t, c in zip(texts, CATEGORIES, strict=True)
    ]


def test_a_stored_entry_comes_back_whole_until_it_is_removed(model, tmp_path):
    assert forms(model, "%d page") == ["%d strona", "%d strony", "%d stron"]
    assert model.translate("%d pages", plural="few").confidence == 1
    model.forget("%d pages", "%d strony", plural="few")
    assert model.translate("%d pages", plural="few").confidence < 1


def test_a_new_message_agrees_with_its_number(model):
    assert forms(model, "Delete %d file") == [f"Usuń %d {one}" for one in NOUNS["file"]]
    assert forms(model, "%d result") == ["%d wynik", "%d wyniki", "%d wyników"]


def test_lessons_keep_their_categories_and_teach_their_endings(model):
    cats = ["%d kot", "%d koty", "%d kotów"]
    for category, text in zip(CATEGORIES, cats, strict=True):
        model.learn("%d cat" + "s" * (category != "one"), text, plural=category, context="pets")
    assert forms(model, "%d cat", context="pets") == forms(model, "%d cat", context="x") == cats
    assert (
        model.translate("%d cats").text
        == model.translate("%d cats", plural="other").text
        == cats[2]
    )
    assert forms(model, "Delete %d cat") == [f"Usuń {one}" for one in cats]
    with pytest.raises(hiero.InputError, match="plural must be one of"):
        model.learn("a", "b", plural="several")


def test_an_update_adds_and_removes_every_form(model, tmp_path):
    dogs = ["%d pies", "%d psy", "%d psów"]
    (path := tmp_path / "new.po").write_text(HEADER + entry("%d dog", dogs))
    before = model.stats()["pairs"]
    assert call_hiero("update", tmp_path / "m", "--corpus", path).returncode == 0
    assert forms(model, "%d dog") == dogs
    assert call_hiero("update", tmp_path / "m", "--remove", "--corpus", path).returncode == 0
    assert model.stats()["pairs"] == before and "ps" not in str(forms(model, "%d dog"))


def test_icu_gets_each_category_of_the_language(model):
    text = model.translate("{n, plural, =0 {no results} one {# file} other {# files}}").text
    assert text == (
        "{n, plural, =0 {brak wyników} one {# plik} few {# pliki} many {# plików} other {# plików}}"
    )
