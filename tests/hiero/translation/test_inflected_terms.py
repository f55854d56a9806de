"""Terms in their inflected forms, on a model-written corpus."""

import shutil

import pytest
from projects import make_project, succeed, translated, write_pairs

from hiero import Model

NOUNS = [
    ("folder", "folders", "папка", "папку", "папки"),
    ("entry", "entries", "строка", "строку", "строки"),
    ("card", "cards", "карта", "карту", "карты"),
    ("tab", "tabs", "вкладка", "вкладку", "вкладки"),
]
OTHERS = [
    ("we like account", "нам нравится счёт"),
    ("we like accounting", "нам нравится бухгалтерия"),
    ("we open it", "мы открываем это"),
    ("we open PDF", "мы открываем PDF"),
    ("we open window", "мы открываем окно"),
]


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder, pairs = tmp_path_factory.mktemp("nouns"), list(OTHERS)
    for one, many, subject, object, plural in NOUNS:
        pairs += [
            (f"{one} empty", f"{subject} пуста"),
            (f"we open {one}", f"мы открываем {object}"),
            (f"all {many} blank", f"все {plural} пусты"),
        ]
    corpus = write_pairs(folder / "pairs.txt", pairs * 4)
    succeed("train", folder / "model", "--corpus", corpus, "--source-lang=en", "--target-lang=ru")
    return folder / "model"


@pytest.fixture
def path(trained, tmp_path):
    return shutil.copytree(trained, tmp_path / "model")


@pytest.mark.parametrize(("term", "plural"), [("folder", "folders"), ("entry", "entries")])
def test_a_glossary_term_comes_out_in_the_form_that_fits(path, term, plural):
    succeed("glossary", path, term, "карта")
    texts = f"{term} empty", f"we open {term}", f"all {plural} blank"
    found = [translated(path, text) for text in texts]
    assert found == ["карта пуста", "мы открываем карту", "все карты пусты"]


def test_a_form_that_was_never_seen_is_not_invented_but_a_projects_are_used(path, tmp_path):
    project = make_project(tmp_path / "project", path)
    succeed("glossary", project, "folder", "коробка")
    assert translated(project, "all folders blank") == "все коробка пусты"
    with Model(project) as model:
        model.learn("we like all folders", "нам нравятся все коробки")
        assert model.translate("all folders blank").text == "все коробки пусты"


def test_a_requests_term_is_inflected_only_where_its_source_is(trained):
    terms = {"folder": "карта"}
    assert translated(trained, "we open folder", terms=terms) == "мы открываем карта"
    assert translated(trained, "all folders blank", terms=terms) == "все карты пусты"


def test_a_longer_inflected_term_beats_a_shorter_exact_one(trained):
    terms = {"card": "X", "card folder": "Y"}
    assert translated(trained, "all card folders blank", terms=terms) == "все Y пусты"


@pytest.mark.parametrize(
    ("text", "term", "matches"),
    [
        ("we like accounting", "account", 0),
        ("we like accounts", "account", 1),
        ("we open window", "Windows", 0),
        ("It empty, so we open it and IT.", "IT", 1),
        ("WE OPEN IT", "IT", 0),
        ("we open its card", "IT", 0),
        ("we open pdf", "PDF", 1),
    ],
)
def test_another_word_is_not_taken_for_a_term(path, text, term, matches):
    assert translated(path, text, terms={term: "Zz"}).lower().count("zz") == matches
    succeed("glossary", path, term, "Zz")
    assert translated(path, text).lower().count("zz") == matches
