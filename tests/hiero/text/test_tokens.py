import random
import sys
import unicodedata

import pytest

from hiero.corpus.lines import split_words
from hiero.errors import HieroError
from hiero.text.sentences import split_sentences
from hiero.text.tokens import Tokenizer, known_abbreviations, token_of


def tokens(line, language="en"):
    return Tokenizer(language, known_abbreviations(language)).tokens(line)


@pytest.mark.parametrize(
    ("language", "line", "words"),
    [
        ("en", "Don't, O'Brien’s son-in-law!", "Don 't , O'Brien ’s son-in-law !"),
        ("en", "Mr. J. Li, e.g., owns No. 5 etc. too.", "Mr. J. Li , e.g. , owns No. 5 etc. too ."),
        ("en", "No. Not I. Wait... 50%de", "No . Not I . Wait ... 50 % de"),
        (
            "en",
            "run --dry-run -v on /etc/a.conf, and/or",
            "run --dry-run -v on /etc/a.conf , and / or",
        ),
        ("fr", "«\u00a0L'eau\u202f?\u00a0»", "« L' eau ? »"),
        ("es", "¿Qué?—dijo (él)", "¿ Qué ? — dijo ( él )"),
        ("hi", "यह किताब है।", "यह किताब है ।"),
        ("zh", "我有3只猫。", "我 有 3 只 猫 。"),
        ("en", "🇪🇸🇫🇷👩\u200d👧", "🇪🇸 🇫🇷 👩\u200d👧"),
    ],
)
def test_tokens(language, line, words):
    assert " ".join(token.word for token in tokens(line, language)) == words


@pytest.mark.parametrize(
    "item",
    [
        *("https://example.org/a_(b)?q=1&r=%20#c", "www.example.org/a", "ana.p+x@mail.example.org"),
        *("%s", "%1$d", "%-5.2f", "%(name)s", "%llu", "%.*s", "%1", "%s%s", "%PATH%"),
        *("{name}", "{}", "{0:>5}", "{{ user.name }}", "${HOME}", "$HOME"),
        *("<b>", "</b>", '<a href="a b">', "&amp;"),
        *("1,000.50", "3:16", "2024-01-02", "-5", "10\u00a0000", "1/2"),
    ],
)
def test_what_must_stay_whole(item):
    found = tokens(f"See ({item}), {item}.")
    whole = [token for token in found if token.kind in ("literal", "number")]
    assert [token_of(token.word).text for token in whole] == [item, item]


def test_any_text_is_spelled_by_its_tokens():
    rng = random.Random(1)
    pieces = [*"aB1 .,'’-_/%{}<>=@:\t\x00\x1c\u0301\u200d\u00a0猫␣", "www.", "Mr", "%s", "<a b="]
    tokenizers = [Tokenizer(language, ["Mr"]) for language in ("en", "fr", "de")]
    for _ in range(3000):
        line = unicodedata.normalize("NFC", "".join(rng.choices(pieces, k=12))) + "x"
        found = rng.choice(tokenizers).tokens(line)
        assert "".join(token.space + token.text for token in found) == line
        assert all(len(split_words(token.word)) == 1 for token in found)
        assert [token for part in split_sentences(found) for token in part] == found


@pytest.mark.parametrize(
    "marked",
    [
        "One.| Two!| ¿Tres?| “Four.”| (Five.)| 6 more.| %s left.",
        "Dr. Li paid 3.50 at example.org. and left in the U.S. Army's van.",
        '"Why?" he asked.| "Go."| « Oui. »| »Ja.«',
        "猫だ。|「犬？」と言った。|「はい。」|「いいえ。」",
    ],
)
def test_sentences(marked):
    parts = split_sentences(tokens(marked.replace("|", "")))
    assert "|".join("".join(t.space + t.text for t in part) for part in parts) == marked


def test_japanese_words():
    pytest.importorskip("fugashi")
    found = tokens("私は%sをhttps://example.org/aで見た。", "ja")
    assert (
        " ".join(token.word for token in found) == "私 は %s を https://example.org/a で 見 た 。"
    )


def test_missing_extra_is_named_with_its_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "fugashi", None)
    with pytest.raises(HieroError, match=r"pip install 'hiero-mt\[ja\]'"):
        tokens("猫", "ja")
