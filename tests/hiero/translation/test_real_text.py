"""Markup and atoms through whole models: the search, terms, lessons, lists and explanations."""

import random
import shutil
from pathlib import Path

import pytest
from documents import FORMATS, WORDS
from grammars import TARGET_WORDS, random_pair, trained_model
from synthetic.raw_texts import conventions

import hiero
from hiero import Model
from hiero._native import ATOM_MARK
from hiero.corpus.inputs import TextPair
from hiero.model.files.folder import ModelFolder
from hiero.model.updating import add_pairs

TYPES = [ATOM_MARK + name for name in ("text", "number", "name")]
LESSONS = [
    ("El gato ve %s.", "The cat sees %s."),
    ("El perro compra 3 de los 12.", "Of 12, the dog buys 3."),
    ("Mi perro negro duerme.", "My black dog sleeps."),
    ('El gato ve "mi perro".', "The cat sees “my dog”."),
]


def raw_model(path, pairs, **settings):
    trained_model(path, pairs, source_lang="es", target_lang="en", **settings)
    conventions(ModelFolder(path).text, "es", "en", [('ve "el"', "sees “the”"), *LESSONS] * 3)
    return path


def nonsense(rng):
    """Pairs whose rules move, drop and invent marks and atoms."""
    marks = [*'()[]“”".,:', '/"', "@-@", *TYPES]
    return [random_pair(rng, 6, WORDS + marks, [*TARGET_WORDS, *marks]) for _ in range(150)]


@pytest.mark.parametrize(
    "settings", [{}, {"grammar": "normalized-2"}, {"grammar": "phrase"}, None], ids=str
)
def test_any_model_keeps_any_documents_structure(tmp_path, settings):
    rng = random.Random(1)
    if settings is None:
        released = Path(__file__).parents[2] / "stored_models/format-2"
        shutil.copytree(released, tmp_path / "model")
    else:
        raw_model(tmp_path / "model", nonsense(rng), **settings)
    with Model(tmp_path / "model") as model:
        for generate, structure, format in [*FORMATS.values()] * 4:
            text = generate(rng)
            found = model.translate(text, nbest=3, explain=True, format=format)
            assert found.text == model.translate(text, format=format).text
            for one in found.nbest:
                assert structure(one.text) == structure(text), (text, one.text)
                products = (
                    model.project.weights[name] * value for name, value in one.features.items()
                )
                assert one.score == pytest.approx(sum(products), abs=1e-3)
            shown = found.explanation
            assert ATOM_MARK not in "".join((*shown.source, *shown.target))
            for source, target in shown.derivation.alignment:
                assert source < len(shown.source) and target < len(shown.target)


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder = tmp_path_factory.mktemp("raw")
    links = ["0-0 1-1 2-2 3-3 4-4", "0-3 1-4 2-5 3-6 4-0 6-1 7-7", "0-0 1-2 2-1 3-3 4-4"]
    links.append("0-0 1-1 2-2 3-3 4-4 5-5 6-6 7-7")
    for name, lines in zip("fea", [*zip(*LESSONS, strict=True), links], strict=True):
        (folder / name).write_text("".join(f"{line}\n" for line in lines) * 5, encoding="utf-8")
    settings = hiero.ModelSettings(source_lang="es", target_lang="en")
    hiero.train(
        *(folder / name for name in ("model", "f", "e")), alignments=folder / "a", settings=settings
    )
    return folder / "model"


@pytest.fixture
def model(trained, tmp_path):
    with Model(shutil.copytree(trained, tmp_path / "model")) as opened:
        yield opened


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("El gato ve {name}.", "The cat sees {name}."),
        ("El perro compra 5 de los 40.", "Of 40, the dog buys 5."),
        ("Mi <b>perro</b> <i>negro</i> duerme.", "My <i>black</i> <b>dog</b> sleeps."),
        ("Mi PERRO negro duerme.", "My black DOG sleeps."),
        ("  El gato\nve 'mi perro'.\n", "  The cat\nsees “my dog”.\n"),
    ],
)
def test_what_was_learned_serves_other_atoms_and_markup(model, text, expected):
    assert model.translate(text).text == expected


def test_only_numbered_placeholders_change_places(model):
    numbered, plain = (
        model.translate(f"El perro compra {first} de los {second}.").text
        for first, second in (("%2$d", "%1$d"), ("%d", "%u"))
    )
    assert numbered == "Of %1$d, the dog buys %2$d."
    assert "dog buys %d" in plain and plain.endswith("%u.")


def test_a_pair_is_not_torn_where_the_best_translation_would_tear_it(model):
    assert model.translate("<b>Mi perro</b> negro duerme.").text.startswith("<b>My dog</b> ")


def test_terms(model):
    terms = {"perro negro": "R&D (dog)", "Windows 11": "Win11"}
    assert model.translate("Mi <b>perro</b> negro duerme.", terms=terms, format="html").text == (
        "My <b>R&amp;D (dog)</b> sleeps."
    )
    assert model.translate("El gato ve Windows 11.", terms=terms).text == "The cat sees Win11."
    assert "10" in model.translate("El gato ve Windows 10.", terms=terms).text
    assert model.translate("El gato ve Zz. Mi.", terms={"Zz. Mi": "it"}).text == "The cat sees it."


def test_a_lesson_comes_back_exactly(model):
    source, target = " Copia 3 de 12\n\tya. Mi gato:\n", "Of 12,\ncopy  3 now:\n\n"
    model.learn(source, target)
    assert model.translate(source).text == target
    model.forget(source, target)
    assert model.translate(source).text != target


def test_a_lesson_serves_within_a_document_and_for_other_atoms(model):
    model.learn("Copia 3 de 12.", "Of  12, copy & keep 3.")
    model.learn("Mueve 3 de 12.", "Of 12, move 3.")
    model.learn("Borra 1.", "Delete one.")
    assert model.translate("\tCopia 3 de 12.\n").text == "\tOf  12, copy & keep 3.\n"
    assert model.translate("<p>Copia 3 de 12.</p><p>Mueve 12 de <b>7</b>.</p>").text == (
        "<p>Of  12, copy &amp; keep 3.</p><p>Of <b>7</b>, move 12.</p>"
    )
    assert "5" in model.translate("Borra 5.").text
    model.learn("Borra 2.", "Delete both.")
    assert model.translate("Borra 1. Borra 2.").text == "Delete one. Delete both."


def test_an_update_links_each_atom_to_its_copy(trained, tmp_path):
    with Model(shutil.copytree(trained, tmp_path / "model")) as model:
        add_pairs(model.project, [TextPair("{a} ve {b}", ("{b} sees {a}",))])
        last = list(model.base.pairs())[-1]
    assert all({(0, 2), (2, 0)} <= set(links) for links in last.alignments)


def test_an_explanation_shows_the_users_own_text(model):
    shown = model.translate("El perro compra 5 de los 40.", explain=True).explanation
    assert " ".join(shown.target) == "Of 40 , the dog buys 5 ."
    linked = {(shown.source[i], shown.target[j]) for i, j in shown.derivation.alignment}
    assert {("5", "5"), ("40", "40")} <= linked
    for side in ("source", "target"):
        symbols = [one for step in shown.derivation.steps for one in getattr(step.rule, side)]
        assert {"5", "40"} <= set(symbols)
    assert shown.nearest.source == "El perro compra ⟨number⟩ de los ⟨number⟩."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('El <n translation="R&amp;D">gato</n> ve <b>%s</b>.', "The R&D sees <b>%s</b>."),
        ("Mi perro <wall/> negro duerme.", "My dog black sleeps."),
    ],
)
def test_moses_markup_in_raw_text(model, text, expected):
    assert model.translate(text, xml_input="exclusive", format="text").text == expected
