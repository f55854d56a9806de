"""Any document keeps its structure, whatever the search makes of its words."""

import random
import re

import pytest
from documents import FORMATS
from synthetic.raw_texts import conventions, rewritten

from hiero._native import ATOM_MARK
from hiero.text.scanning.scanner import scan
from hiero.text.structure.sections import sections

JUNK = [
    *"()[]{}<>*_`\"'„“»«%&#|-.:?",
    *("</b>", "%s", "{name}", "@-@", "@+@", '/"', f"{ATOM_MARK}text", "--force", "www.example.org"),
    *("cat", "dog", "sees", "the", "猫"),
]
"""Words that a search might invent, many of which look like markup."""
FRAGMENTS = [
    *"aB1 .,!'\"`’-_*~/\\%{}[]()<>=@:#&;|«»\t\n",
    *"\x00\x1c\u0301\u200d\u200e\u2068\u00a0\u00ad猫。␣\ufffc",
    *("www.", "Mr", "%s", "<a b=", "<b>", "</b>", "<p>", "<code>", "</code>", "<!--", "-->", "```"),
    *(
        "&amp;",
        "&#39;",
        "&nbsp;",
        "{n, plural, one {",
        "}}",
        "](a)",
        ":ref:`",
        " Z",
        "\n\n",
        "\n- ",
    ),
    *("_Open", "(&F)", "🎉", "===", ATOM_MARK, f"{ATOM_MARK}text", "cat", " the ", "\r\n"),
]


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    return conventions(tmp_path_factory.mktemp("text"), "es", "en", [('"el"', "“the”")] * 5)


def hostile(rng):
    """Makes a translator that shuffles, drops, repeats and invents words."""

    def translate(segment):
        found = [(word, at) for at, word in enumerate(segment.words) if rng.random() < 0.9]
        found += rng.choices(found, k=rng.randint(0, 2)) if found else ()
        found += [(rng.choice(JUNK), rng.randrange(-1, len(segment.words))) for _ in range(3)]
        rng.shuffle(found)
        return [word for word, _ in found], [at for _, at in found]

    return translate


@pytest.mark.parametrize("name", FORMATS)
def test_no_words_can_break_a_document(raw, name):
    generate, structure, format = FORMATS[name]
    rng = random.Random(1)
    changed = 0
    for _ in range(100):
        text = generate(rng)
        written = rewritten(raw, text, hostile(rng), format)
        changed += written != text
        assert structure(written) == structure(text), (text, written)
    assert changed > 60


@pytest.mark.parametrize("format", [None, "text", "html", "markdown"])
def test_any_text_is_spelled_by_its_tokens(raw, format):
    rng = random.Random(2)
    for _ in range(500):
        text = "".join(rng.choices(FRAGMENTS, k=14))
        tokens = scan(text, format, raw.source)
        end = tokens[-1].end if tokens else 0
        assert "".join(token.space + token.text for token in tokens) == text[:end]
        assert not re.search(r"\w", re.sub(r"&#?\w+;", "", text[end:]))
        rewritten(raw, text, hostile(rng), format)
        for word in raw.tokenizer.source_words(text):
            assert word and not re.search(r"[ \t-\r]", word)


@pytest.mark.parametrize("name", ["message", "html", "markdown"])
def test_sections_translate_as_their_document_does(raw, name):
    generate, _, format = FORMATS[name]
    rng, format = random.Random(3), format or "text"
    text = "\n\n".join(generate(rng) for _ in range(30))
    text += '<div translate="no">\n\n<p>el</p>\n\n<p>gato</p></div><!-- <p>el</p>\n\nve -->'

    def backwards(segment):
        return segment.words[::-1], range(len(segment.words))[::-1]

    parts = sections(text, format, 1)
    assert len(parts) > 10 and len(sections(text, format, len(text) // 2)) == 2
    whole = rewritten(raw, text, backwards, format)
    assert "".join(rewritten(raw, part, backwards, format) for part in parts) == whole != text
