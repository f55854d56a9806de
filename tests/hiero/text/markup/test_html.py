"""HTML is cut as html5lib, which follows the standard's tokeniser, cuts it."""

import random
import re

import pytest
from html5lib._tokenizer import HTMLTokenizer
from html5lib.constants import tokenTypes

from hiero.text.markup import html
from hiero.text.markup.finding import find_markup

PIECES = [*"<<<>>/=\"' \n!-%ab", "<a", "</b", "<!--", "-->", "x="]


def prose(text, format="html"):
    spans = find_markup(text, format, "en")
    edges = [0, *(at for span in spans for at in span[:2]), len(text)]
    return [text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True) if text[a:b].strip()]


def test_any_text_has_the_standards_characters_and_attributes():
    rng = random.Random(1)
    for _ in range(4000):
        text = "".join(rng.choices(PIECES, k=rng.randint(1, 12)))
        tokens = list(HTMLTokenizer(text))
        characters = (tokenTypes["Characters"], tokenTypes["SpaceCharacters"])
        wanted = "".join(one["data"] for one in tokens if one["type"] in characters)
        assert "".join("".join(prose(text)).split()) == "".join(wanted.split()), text
        first = next(
            one for one in [*tokens, {"type": None}] if one["type"] != tokenTypes["ParseError"]
        )
        if first["type"] == tokenTypes["StartTag"] and (tag := re.match(html.TAG, text)):
            assert {k: v.value for k, v in html.attributes(tag).items()} == first["data"], text


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("5%<code>a 100%</code>b<script>c<!--<script></script>--></script>d", ["5%", "b", "d"]),
        ('<!Doctype html><?= $a->b ?><![if !IE]><a href="{% url "a" %}">x</a>', ["x"]),
        ("<p translate=no>a<b translate=yes>b<i translate=no>c</i></b>d</p>e", ["b", "e"]),
        ("<html lang=fr><p lang=en-GB>a<i lang=fr>b</i></p></html>", ["a"]),
        ("{% if a > b %}x{% else %}y{% raw %}z{% endraw %}", ["x", "y"]),
    ],
)
def test_what_is_prose(text, found):
    assert prose(text) == found


def test_a_reference_needs_no_semicolon():
    assert list(html.unended_references("&copy 1 &copy; &#169 &x")) == [(0, 5, "©"), (15, 20, "©")]
