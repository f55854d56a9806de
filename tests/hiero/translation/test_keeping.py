"""Names, keys and text in the target language, through a small word-by-word model."""

import random
import shutil

import pytest

import hiero
from hiero import Model

WORDS = """the:die file:Datei is:ist missing:fehlend this:dieses program:Programm was:wurde
written:geschrieben by:von example:Beispiel mark:Marke page:Seite long:lang send:senden to:an
drive:Laufwerk save:speichern as:als click:klicken print:drucken preview:Vorschau see:sehen
open:öffnen recent:letzte files:Dateien press:drücken shift:schieben home:Heim delete:löschen
space:Raum option:Wahl control:Kontrolle key:Schlüssel error:Fehler red:rot hat:Hut and:und
sort:sortieren name:Name not:nicht can:kann one:man here:hier command:Befehl line:Zeile
contact:fragen for:für help:Hilfe copyright:Copyright type:tippen table:Tisch
Google:Google Munich:München"""
PAIRS = [tuple(item.split(":")) for item in WORDS.split()]


def train(folder, pairs, languages=("en", "de")):
    """Each word stands inside a sentence too, so that the truecaser learns its case."""
    lines = [(source, target, "0-0") for source, target in pairs if " " not in source]
    lines += [(f"o {source}", f"u {target}", "0-0 1-1") for source, target, _ in lines]
    lines += [
        (source, target, " ".join(f"{at}-{at}" for at in range(len(source.split()))))
        for source, target in [*pairs, ("o .", "u ."), ("o :", "u :")]
        if " " in source
    ]
    lines = [[side.replace(" .", ".").replace(" :", ":") for side in line] for line in lines]
    for name, column in zip("fea", zip(*lines, strict=True), strict=True):
        (folder / name).write_text("".join(f"{line}\n" for line in column) * 3, encoding="utf-8")
    settings = hiero.ModelSettings(source_lang=languages[0], target_lang=languages[1])
    paths = (folder / name for name in ("model", "f", "e"))
    hiero.train(*paths, alignments=folder / "a", settings=settings)
    return folder / "model"


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    pairs = [*PAIRS, ("Ctrl + o", "Strg + u"), ("Google table", "Google Tisch")]
    return train(tmp_path_factory.mktemp("keeping"), pairs)


@pytest.fixture
def model(trained, tmp_path):
    with Model(shutil.copytree(trained, tmp_path / "model")) as opened:
        yield opened


@pytest.mark.parametrize(
    "marked",
    [
        "This program was written by |Jane Example|.",
        "Written by |Mark Page| and |Red Long|.",
        "Send the file to |Mark Long|.",
        "Send the file to |Olga Table|.",
        "Send the file to <b>|Olga Table|</b>.",
        "|Mark Page| is missing.",
        "|Olga van Table| is missing.",
        "Save the file to |Google Drive|.",
        "Open |Google Drive|",
        "Copyright (C) 2020, 2021 |Red Hat|",
        "© %d |Red Hat|",
        "Contact |Red Long| <red@example.org> for help.",
        "Press |Ctrl+Shift+S| to save.",
        "Press |Ctrl + Home| to save.",
        "Press |Shift-Delete| to save.",
        "Press |Alt-F4| to save.",
        "Press |<Control>Delete| to save.",
        "Press |Cmd+Option+Space| to save.",
        "Press |<b>Shift</b>+<b>Home</b>| to save.",
        "Press |Shift+Page Up| to save.",
        "Press |⌘Space| to save.",
        "Press |Home| to save.",
        "Press the |Shift| key to save.",
        "Press |Shift|+click to save.",
        "The file is missing. |Man kann die Datei an Hut nicht öffnen.|",
        "Error: |man kann die <b>Datei</b> %s an „Red Hat“ nicht senden|",
        "Click (|Datei an Laufwerk senden|) here.",
    ],
)
def test_only_the_marked_stretches_are_kept(model, marked):
    pieces = marked.split("|")
    found = model.translate("".join(pieces)).text
    for kept in pieces[1::2]:
        assert kept in found
        found = found.replace(kept, "")
    assert not {source for source, target in PAIRS if source != target} & set(
        found.lower().split()
    ) - {"copyright"}


@pytest.mark.parametrize(
    "text",
    [
        "Save As",
        "Open Recent Files",
        "Sort by File Name",
        "Click Print Preview to see the page.",
        "Send the file to Print Preview.",
        "Mark Page",
        "Open Zork File",
        "Open the Zork File table.",
        "Open Google Files",
        "The command-line option is missing.",
        "Hat Name",
    ],
)
def test_a_label_is_translated_whatever_its_capitals(model, text):
    last = text.rstrip(".").split()[-1]
    assert dict(PAIRS)[last.lower()].lower() in model.translate(text).text.lower()
    assert not {"Print", "File", "Recent"} & set(model.translate(text).text.split())


def test_the_corpus_has_its_way_with_a_name(model):
    assert "München Page" in model.translate("This was written by Munich Page.").text
    assert "Tisch" in model.translate("Send the file to Google Table.").text


def test_a_shortcut_is_localised_only_if_the_corpus_has_all_its_keys(model):
    assert model.translate("Ctrl+S").text == "Strg+S"
    assert model.translate("Ctrl+Shift+S").text == "Ctrl+Shift+S"
    model.learn("press Shift+X", "drücken Umschalt+X", alignment="0-0 1-1 2-2 3-3")
    assert model.translate("Ctrl+Shift+S").text == "Strg+Umschalt+S"


def test_terms_outrank_what_is_kept(model):
    text = "Send the file to Jane Example and press Shift+Home here."
    terms = {"example": "Muster", "shift": "⇧", "file": "Akte", "here": "da"}
    found = model.translate(text, terms=terms).text
    assert all(part in found for part in ("Jane Muster", "⇧+Home", "Akte", "da"))
    assert "Erika" in model.translate(text, terms={"Jane Example": "Erika"}).text
    assert "ihr" in model.translate(text, terms={"to Jane": "ihr"}).text


def test_a_lesson_outranks_what_is_kept(model):
    model.learn("see Jane Example", "sehen Erika Muster", alignment="0-0 1-1 2-2")
    assert "Erika Muster" in model.translate("This was written by Jane Example.").text


def test_a_name_that_was_taught_as_itself_is_kept(model):
    text = "Send the file to Red Table."
    assert "Red Table" not in model.translate(text).text
    model.learn("Red Table", "Red Table")
    assert "Red Table" in model.translate(text).text


def test_a_lesson_with_a_lone_mark_serves_other_placeholders(model):
    model.learn("Type ? to see %s.", "Mit ? siehst du %s.")
    assert model.translate("Help. Type ? to see {a}.").text == "Hilfe. Mit ? siehst du {a}."


def test_german_nouns_are_not_names(tmp_path):
    pairs = [(target, source) for source, target in PAIRS]
    with Model(train(tmp_path, pairs, ("de", "en"))) as model:
        found = model.translate("Die Datei Beispiel an Olga Tisch senden.").text
        assert "example" in found and "Olga Tisch" in found
        assert "example" in model.translate("Die Riesendatei Beispiel senden.").text


def test_a_target_without_spaces_or_case_is_recognised(tmp_path):
    pairs = [("open", "开"), ("file", "文"), ("not", "不"), ("can", "能"), ("OK", "好")]
    with Model(train(tmp_path, pairs, ("en", "zh"))) as model:
        assert model.translate("不能开文 file.").text == "不能开文 file."
        assert "file" not in model.translate("Open file 开文.").text


def test_spans_and_explanations_follow_what_is_kept(model):
    rng = random.Random(1)
    pieces = ["Jane Example", "Ctrl+S", "Shift+Home", "written by", "the file", "to", "%s", "?"]
    pieces += ["<b>", "</b>", "(", ")", '"', ":", ".", "kann nicht öffnen", "Ctrl+", "Google"]
    pieces += ["{n, plural, other {die Datei}}", "don\\'t"]
    for _ in range(200):
        text = " ".join(rng.choices(pieces, k=rng.randint(1, 8)))
        options = rng.choice([{}, {"terms": {"file": "Akte", "example": "Muster"}}])
        found = model.translate(text, explain=True, nbest=2, **options)
        assert all(found.text.count(mark) == text.count(mark) for mark in ("%s", "<b>", "(")), text
        for token, spans in zip(found.explanation.tokens, found.explanation.spans, strict=True):
            if token.text == "Jane Example":
                assert text[slice(*spans.source)] == "Jane Example"


def test_moses_markup_stays_with_its_words(model):
    text = 'Jane Example <wall/> <zone>see the <n translation="Akte">file</n></zone>'
    assert model.translate(text, xml_input="exclusive").text == "Jane Example sehen die Akte"
