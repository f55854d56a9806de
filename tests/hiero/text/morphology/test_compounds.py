"""A target's compounds: which are split for the grammar, and how parts are written."""

import random

import pytest
from documents import FORMATS
from synthetic import compounding
from synthetic.raw_texts import as_linked, conventions, rewritten

from hiero._native import HYPHEN, JOINT


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    pairs = [*compounding.pairs(), *[('show "the file"', "zeige “die Datei”")] * 5]
    return conventions(tmp_path_factory.mktemp("text"), pairs=pairs)


def test_a_compound_is_split_into_the_words_that_its_source_has(raw):
    for source, target in compounding.pairs():
        *_, first, second = source.split()
        words = raw.tokenizer.target_words(target)
        if first in compounding.NOUNS:
            assert words[2:] == (compounding.NOUNS[first], JOINT, compounding.NOUNS[second])
        elif first == "GPG":
            assert words[2:] == ("GPG", HYPHEN, compounding.NOUNS[second])
        assert raw.prose((), words)[1] == target


def test_a_language_without_compounds_splits_nothing(tmp_path):
    raw = conventions(tmp_path, "de", "en", [pair[::-1] for pair in compounding.pairs()])
    assert raw.target.compounds is None


@pytest.mark.parametrize(
    ("words", "count"), [("", 0), ("a b", 2), ("a b @+@ c @-@ d e", 3), ("@+@ a @-@ @+@", 1)]
)
def test_a_score_counts_a_compound_as_one_word(raw, words, count):
    whole = raw.whole_words(words.split())
    assert (len(whole), "".join(whole)) == (count, words.replace(" ", ""))


def test_atoms_are_linked_to_their_places_among_the_parts(raw):
    _, target, fixed_links = raw.tokenizer.pair("the file name %s", "die Dateiname %s")
    assert (len(target), fixed_links) == (5, ((3, 4),))


@pytest.mark.parametrize(
    ("text", "words", "expected"),
    [
        ("function list", "Funktion|0 @+@ Liste|1", "Funktionsliste"),
        ("position size", "Position|0 @+@ Größe|1", "Positionsgröße"),
        ("page size list", "Seite|0 @+@ Größe|1 @+@ Liste|2", "Seitengrößenliste"),
        ("file size", "Datei|0 Größe|1", "Dateigröße"),
        ("file size", "Größe|1 Datei|0", "Größe Datei"),
        ("session error", "Sitzung|0 @-@ Fehler|1", "Sitzungsfehler"),
        ("GPG error", "|0 @+@ Fehler|1", "GPG-Fehler"),
        ("zlib error", "|0 @+@ Fehler|1", "zlib-Fehler"),
        ("%s error", "|0 @+@ Fehler|1", "%s-Fehler"),
        ("file %s", "Datei|0 @+@ |1", "Datei %s"),
        ("<b>file</b> size", "Datei|0 @+@ Größe|1", "<b>Datei</b>-Größe"),
        ("a <b>file size</b>", "die|0 Datei|1 @+@ Größe|2", "die <b>Dateigröße</b>"),
        ("FILE size", "Datei|0 @+@ Größe|1", "DATEI-Größe"),
        ("FILE SIZE", "Datei|0 @+@ Größe|1", "DATEIGRÖSSE"),
        ("File &size", "Datei|0 @+@ Größe|1", "&Dateigröße"),
        ("show file", "zeige|0 @+@ Datei|1", "zeige Datei"),
        ("file show", "@+@ Datei|0 @+@ zeige|1 @+@", "Datei zeige"),
    ],
)
def test_parts_are_written_as_a_compound_where_they_can_be_one(raw, text, words, expected):
    assert rewritten(raw, text, as_linked(words)) == expected


@pytest.mark.parametrize("name", FORMATS)
def test_no_joint_can_break_a_document(raw, name):
    generate, structure, format = FORMATS[name]
    rng = random.Random(1)

    def translate(segment):
        found = []
        for at, word in enumerate(segment.words):
            found.append((rng.choice(["Datei", "Seite", word]) if word.isalpha() else word, at))
            found += [(rng.choice([JOINT, HYPHEN]), -1)] * rng.randint(0, 2)
        return [word for word, _ in found], [at for _, at in found]

    for _ in range(40):
        text = generate(rng)
        written = rewritten(raw, text, translate, format)
        assert structure(written) == structure(text), (text, written)
