import pytest
from synthetic.raw_texts import as_linked, conventions, rewritten


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    return conventions(tmp_path_factory.mktemp("text"))


@pytest.mark.parametrize(
    ("source", "words", "text"),
    [
        ("The cat.", "die Katze|1 , |2 es geht .", "Die Katze, es geht."),
        ("the cat", "die Katze|1 .", "die Katze"),
        ("THE CAT %s", "die|0 Katze|1 |2", "DIE KATZE %s"),
        ("Do NOT open", "nicht|1 öffnen|2", "NICHT öffnen"),
        ("Open:", ":|1 öffnen|0", "Öffnen:"),
        ("Open…", "öffnen|0 ...|1", "Öffnen…"),
        ("See <b>the cat</b> now", "die|1 Katze|2 jetzt|3 sehen|0", "<b>Die Katze</b> jetzt sehen"),
        ("See <b>the cat</b> now", "die|1 jetzt|3 Katze|2", "<b>Die Katze</b> jetzt"),
        ("See <b>the </b>cat", "sieh|0 die|1 Katze|2", "Sieh <b>die </b>Katze"),
        ('Press "Open" now', "„ öffnen|2 jetzt|4 “ “ drücken|0", "„Öffnen“ jetzt drücken"),
        ("a (cat) b", "a|0 ( eine Katze|2 ) ) b|4", "a (eine Katze) b"),
        ("say \"a 'b' c\"", "sag|0 |2 |4 |6", "sag „a ‚b‘ c“"),
        ("say &quot;a&quot; &amp; b", "sag|0 |2 |4 |5", "sag „a“ &amp; b"),
        ("the file(s)", "die|0 Datei|1 ( en|3 )", "die Datei(en)"),
        ("a <b>(b</b>) c", "a|0 |1 b|2 |3 ( c|4", "a <b>(b</b>) c"),
        ("From %s to %d", "nach |3 von |1", "Nach %s von %d"),
        ("From %1$s to {b}", "nach |3 von |1", "Nach {b} von %1$s"),
        ("No %d", "kein %s www.a.org <b> |1 |1", "Kein %d"),
        ("The %s file", "die |1 @-@ Datei|2", "Die %s-Datei"),
        ("The --all option", "die |1 @-@ Option|2", "Die --all Option"),
        ("Over 25\u00a0MB", "über|0 |1 |2", "Über 25\u00a0MB"),
        ("See \u200e%s\u200e now", "jetzt|2 |1 sehen|0", "Jetzt \u200e%s\u200e sehen"),
        ("&Open the file", "Datei|2 öffnen|0", "Datei &öffnen"),
        ("Open the _file", "Datei|2 öffnen|0", "_Datei öffnen"),
        ("Open the fil&e", "Datei|2 öffnen|0", "Dat&ei öffnen"),
        ("The 黒猫 sees", "die |1 |2 sieht", "Die 黒猫 sieht"),
    ],
)
def test_writing(raw, source, words, text):
    assert rewritten(raw, source, as_linked(words)) == text


def test_a_wrapped_sentence_is_wrapped_again(raw):
    words = "die Katze sieht den Hund ."
    assert rewritten(raw, "The cat can\r\nsee a dog.", as_linked(words)) == (
        "Die Katze sieht\r\nden Hund."
    )


@pytest.mark.parametrize(
    "line",
    [
        "",
        " \n",
        "l'eau & <b> | &amp;",
        "[] [X,1] X__1 ||| <s> (((",
        "Zoe paid $5, 3,50 € (see www.example.org/a). And C++?",
        "a < b, c>d, x*y and/or key:value",
        "a &mdash; b <i> c </i> d<i> e </i>f &nbsp; <a>g</a><b>h</b> i&hellip;",
        "[X1X]Save[X2X] it<x/>now",
    ],
)
def test_untranslated_text_comes_back_as_it_was(raw, line):
    assert rewritten(raw, line) == line


def test_a_source_that_is_always_lower_cased_gets_a_cased_translation(tmp_path):
    raw = conventions(tmp_path, "es", "en", [("el gato ve", "The cat sees.")] * 5)
    assert rewritten(raw, "el gato", as_linked("the cats ' food .")) == "The cats' food."


def test_spacing_quotes_and_apostrophes_are_learned_from_the_target_text(tmp_path):
    pairs = [('a "b"', "Il dit\u00a0: «\u00a0oui\u00a0» à l’eau !")] * 3
    raw = conventions(tmp_path, "en", "fr-CA", pairs)
    written = rewritten(raw, 'A: "b" c!', as_linked("voilà|0 : non|3 de l' air !"))
    assert written == "Voilà\u00a0: «\u00a0non\u00a0» de l’air !"
    assert rewritten(raw, '"One. Two."') == "«\u00a0One. Two.\u00a0»"


def test_a_language_that_quotes_where_its_source_does_not(tmp_path):
    raw = conventions(tmp_path, "es", "en", [("Dijo: ven.", "He said, “Come.”")] * 5)
    assert rewritten(raw, "Dijo: ve.", as_linked("” he said , “ go .")) == "He said, “Go.”"


def test_unspaced_target(tmp_path):
    raw = conventions(tmp_path, "en", "zh", [])
    words = as_linked("你 好 。", "|0 只 猫 ， New York")
    assert rewritten(raw, "Hi. 3 cats.", words) == "你好。3只猫，New York。"
    assert rewritten(raw, "&Open...", as_linked("打|0 开|0")) == "打开(&O)..."


def test_turkish_capitals(tmp_path):
    raw = conventions(tmp_path, "en", "tr", [("a cancel it", "bu")])
    assert rewritten(raw, "Cancel", as_linked("iptal|0")) == "İptal"
    assert rewritten(raw, "CANCEL IT", as_linked("iptal|0 ışık|1")) == "İPTAL IŞIK"


VERSES = [("Dijo: ven.", "He said, “Come.”"), ("Dijo: ven.", "He said, “Come.")] * 5


@pytest.mark.parametrize(
    ("pairs", "text"),
    [
        (VERSES, "He said, “Come."),
        (VERSES[::2], "He said, “Come.”"),
    ],
)
def test_a_quotation_stays_open_only_if_the_corpus_leaves_them_open(tmp_path, pairs, text):
    raw = conventions(tmp_path, "es", "en", pairs)
    assert rewritten(raw, "Dijo: ven.", as_linked("he said|0 ,|1 “ come|2 .|3")) == text
    assert ("“" in raw.tokenizer.target_words("He said, “Come.")) == (pairs is VERSES)


def test_a_later_sentence_may_close_an_open_quotation(tmp_path):
    raw = conventions(tmp_path, "es", "en", VERSES)
    words = as_linked("he said|0 ,|1 “ come|2 .|3", "go|0 .|1 ”")
    assert rewritten(raw, "Dijo: ven. Vete.", words) == "He said, “Come. Go.”"


def test_a_quotation_that_the_source_leaves_open_stays_so(raw):
    assert rewritten(raw, "See “the cat") == "See “the cat"
