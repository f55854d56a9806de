"""Escapes, detached endings and marks that stand alone, from reading a text to writing it."""

import random
import re

import pytest
from synthetic.raw_texts import as_linked, conventions, rewritten

from hiero._native import ATOM_MARK
from hiero.text.scanning.prose import scan_prose
from hiero.text.structure.reordering import walls
from hiero.text.tokenizers.version2 import Version2
from hiero.text.training import conventions as training

APOSTROPHES = ["\\'", "\\\\'", "''", "\\u0027", "\\u2019", "\\x27", "&#39;", "&#x27;", "&apos;"]
FORMATS = [None, "text", "html", "markdown"]


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    return conventions(tmp_path_factory.mktemp("text"))


def read(raw, text, format="text"):
    segments = raw.read(text, format).segments
    return " | ".join(" ".join(one.words) for one in segments).replace(ATOM_MARK, "§")


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("escape", APOSTROPHES)
def test_an_apostrophe_is_read_through_its_escape_and_written_with_it(raw, escape, format):
    text = f"Don{escape}t see. Open it."
    assert read(raw, text, format) == read(raw, "Don't see. Open it.")
    words = as_linked("gibt's|0 nicht|1 .", "geht’s|0 .")
    assert rewritten(raw, text, words, format) == f"Gibt{escape}s nicht. Geht{escape}s."


@pytest.mark.parametrize("label", ["_Don't", "Do_n't", "&Don't", "D&on’t"])
def test_an_accelerator_does_not_hide_an_ending(tmp_path, label):
    raw = conventions(tmp_path, pairs=[("We don't see it.", "Wir sehen es nicht.")] * 5)
    assert read(raw, f"{label} see") == read(raw, "Don't see") == "don 't see"
    marker = "_" if "_" in label else "&"
    words = as_linked("nicht|1 sehen|2")
    assert rewritten(raw, f"{label} see", words).replace(marker, "", 1) == "Nicht sehen"


@pytest.mark.parametrize("quote", ['\\"', "\\'", "''", "&quot;", "\\u0022"])
def test_an_escaped_quotation_is_a_pair_and_keeps_its_marks(raw, quote):
    words = as_linked("„ Katze|2 “ sehen|0")
    assert rewritten(raw, f"see {quote}cat{quote}", words, "text") == f"{quote}Katze{quote} sehen"


@pytest.mark.parametrize(
    ("source", "words", "text"),
    [
        ("see ''{0}''", ["gibt's|0 |2"], "gibt''s ''{0}''"),
        ('see \\"%s\\"', ["gibt's|0 |2"], 'gibt\'s \\"%s\\"'),
        ("it's \\' here", ["gibt's|0 |2"], "gibt's \\'"),
        ("see O\\'Hara `a'b`", ["gibt's|0 |1 |2"], "gibt\\'s O\\'Hara `a'b`"),
        ("SEE THE CAF\\u00c9", ["|2 sehen|0"], "CAF\\u00c9 SEHEN"),
        (
            "it\\'s {n, select, other {see}}",
            ["geht's|0", "es|0 |2"],
            "es {n, select, other {geht\\'s}}",
        ),
        ("<b>Ana</b>'s cat", ["|0 |1 Katze|2"], "<b>Ana</b>'s Katze"),
        ("**Ana**'s cat", ["|0 |1 Katze|2"], "**Ana**'s Katze"),
        ("<b>Ana</b>'s cat", ["|0 ihre|1 Katze|2"], "<b>Ana</b> ihre Katze"),
        ("the addr. of it", ["die|0 Anschrift|1 .|2 davon|3"], "die Anschrift davon"),
        ("Type ? for help", ["gib|0 |1 für|2 Hilfe|3"], "Gib ? für Hilfe"),
        ("Use , to order", ["nimm|0 |1 , um|2 ordnen|3"], "Nimm , um ordnen"),
        ("Type '.' to order", ["gib|0 |2 zum|4 Ordnen|5"], "Gib „.“ zum Ordnen"),
    ],
)
def test_writing(raw, source, words, text):
    assert rewritten(raw, source, as_linked(*words), "text") == text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Ana 's cat", "Ana 's cat"),
        ("(%s)'s cat", "( §text ) 's cat"),
        ("the 's' cat", "the ' s /' cat"),
        ("the 's cat", "the §text cat"),
        ("see \\\\'a' \\u0041", "see §\\\\ ' a /' §name"),
        ("press . to see", "press §text to see"),
        ("see ! in it.", "see §text in it ."),
        ("use ; or : to see", "use §text or §text to see"),
        ("use - to see", "use §text to see"),
        ("press ?, then see", "press §text , then see"),
        ("to see, type ?", "to see , type §text"),
        ("? sees it", "§text sees it"),
        ("see <b>?</b> now", "see §text now"),
        ("cat - the name", "cat - the name"),
        ("cat : the name", "cat : the name"),
        ("see it ? The cat", "see it ? | the cat"),
        ("see it , the cat .", "see it , the cat ."),
    ],
)
def test_reading(raw, text, words):
    assert read(raw, text) == words


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Quoi ?", "Quoi ?"),
        ("Quoi\u00a0? dit-il", "Quoi ? dit-il"),
        ("Erreur : rien ; enfin !", "Erreur : rien ; enfin !"),
        ("Tapez ? pour voir", "Tapez §text pour voir"),
    ],
)
def test_french_spacing_sets_no_mark_apart(tmp_path, text, words):
    assert read(conventions(tmp_path, "fr", "en", []), text) == words


def test_the_quote_before_a_plural_is_no_part_of_an_ending(raw):
    tokens = scan_prose("leading '/'s", "text", raw.source)
    assert [token.text for token in tokens] == ["leading", "'/'", "s"]


def test_a_detached_ending_of_the_target_is_one_word(tmp_path):
    raw = conventions(tmp_path, "es", "en", [])
    assert raw.tokenizer.target_words("my doctor 's shirt") == ("my", "doctor", "'s", "shirt")


def test_an_ending_that_tokenizer_2_stored_apart_gets_its_apostrophe_back(tmp_path, monkeypatch):
    monkeypatch.setattr(training, "LATEST", 2)
    raw = conventions(tmp_path, "es", "en", [("el gato de Ana", "Ana 's cat")] * 3)
    assert type(raw.tokenizer) is Version2
    assert rewritten(raw, "el gato de Ana", as_linked("|3 s|2 cat|1")) == "Ana's cat"
    assert rewritten(raw, "la letra s", as_linked("letter|1 |2")) == "letter s"


def test_any_text_is_spelled_by_its_tokens_and_keeps_its_letters(raw):
    rng = random.Random(1)
    pieces = [*APOSTROPHES, *"\\'\"’&?.,{}`*st", *"    ", "cat", "%s", "<b>", "</b>", "\u0301"]
    pieces += ["\\u00e9", "\\ud83d", '\\"', "&quot;", "<a b='\\''>", "use", "\n"]
    for _ in range(2000):
        text, format = "".join(rng.choices(pieces, k=rng.randint(1, 12))), rng.choice(FORMATS)
        tokens = scan_prose(text, format, raw.source)
        assert "".join(token.space + token.text for token in tokens).strip() == text.strip()
        assert all(text[token.start : token.end] == token.text for token in tokens)
        kept = [
            re.findall("[Cc](at)|(%s|<b>)", one)
            for one in (text, rewritten(raw, text, None, format))
        ]
        assert sorted(kept[0]) == sorted(kept[1]), text


def test_a_menu_path_has_walls_and_an_apps_placeholder_is_one_atom(raw):
    [segment] = raw.read("Open File &gt; Save for %#@n@ and $USER$", "text").segments
    assert {2, 3} <= set(walls(segment))
    assert [segment.visible[at].text for at in segment.atoms] == ["&gt;", "%#@n@", "$USER$"]
