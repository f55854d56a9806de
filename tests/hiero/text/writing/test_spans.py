"""The writer says where each token of a hypothesis stands in the text."""

import html
import random
import re
from itertools import pairwise

import pytest
from documents import FORMATS
from synthetic import compounding
from synthetic.raw_texts import PAIRS, as_linked, conventions, written

from hiero._native import HYPHEN, JOINT
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role

NOUNS = ["Datei", "Seite", "Größe", "Funktion"]
OTHER_WORDS = [*"()„“.,:?", "...", "</b>", "%s", JOINT, JOINT, HYPHEN, "zeige", "猫"]


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    return conventions(tmp_path_factory.mktemp("text"), pairs=[*compounding.pairs(), *PAIRS])


@pytest.mark.parametrize(
    ("text", "words", "slices"),
    [
        ("The cat.", "die|0 Katze|1 </b> .|2", ["Die", "Katze", None, "."]),
        ("See <b>the cat</b> now", "die|1 jetzt|3 Katze|2 )", ["Die", "jetzt", "Katze", None]),
        ('Press "Open"…', "« öffnen|2 » drücken|0 ...", ["„", "Öffnen", "“", "drücken", "…"]),
        ("From %s to %d", "nach |3 von |1 |1", ["Nach", "%d", "von", "%s", None]),
        ("%s error", "|0 @+@ Fehler|1", ["%s", "-", "Fehler"]),
        ("page size list", "Seite|0 @+@ Größe|1 Liste|2", ["Seiten", None, "größen", "liste"]),
        ("SIZE LIST", "Größe|0 @+@ Liste|1", ["GRÖSSEN", None, "LISTE"]),
        ("Si&ze list", "Größe|0 @+@ Liste|1", ["&Größen", None, "liste"]),
        ("Size &list", "Größe|0 @+@ Liste|1", ["Größen", None, "&liste"]),
        ("Size lis&t", "Seite|0 @+@ Liste|1", ["Sei&ten", None, "liste"]),
        ("the cat", ", .", [None, None]),
    ],
)
def test_spans_slice_out_what_each_token_became(raw, text, words, slices):
    *_, result = written(raw, text, as_linked(words))
    assert [span and result.text[slice(*span)] for span in result.locate()[0]] == slices


def letters(text):
    """A word without its case, accelerator, entities and punctuation."""
    return re.sub(r"[\W_]", "", html.unescape(text)).casefold()


@pytest.mark.parametrize("name", FORMATS)
def test_any_hypothesis_has_disjoint_spans_that_hold_its_words(raw, name):
    generate, _, format = FORMATS[name]
    rng = random.Random(1)

    def translate(segment):
        found = []
        for at, word in enumerate(segment.words):
            found += [(rng.choice([word, *NOUNS]) if word.isalpha() else word, at)]
            found += [(rng.choice(OTHER_WORDS), -1)] * (rng.random() < 0.4)
        if rng.random() < 0.5:
            rng.shuffle(found)
            del found[len(found) * 3 // 4 + 1 :]
        return zip(*found, strict=True)

    for _ in range(100):
        document, tokens, result = written(raw, generate(rng), translate, format)
        located, innermost = result.locate(), []
        assert located.keys() == tokens.keys()
        for number, segment in enumerate(document.segments):
            for token, span in zip(tokens[number], located[number], strict=True):
                if span is None:
                    assert token.text not in NOUNS or segment.visible[token.source].partner
                    continue
                assert 0 <= span[0] < span[1] <= len(result.text)
                source = segment.visible[token.source] if token.source >= 0 else None
                check_slice(result.text[slice(*span)], token.text, source)
                innermost += [span] * (source is None or source.kind is not kinds.CHOICE)
        assert all(left[1] <= right[0] for left, right in pairwise(sorted(innermost)))


def check_slice(found, word, source):
    if source and source.kind is kinds.CHOICE:
        assert found[:5] == source.text[:5] and found[-1] == "}"
    elif source and source.kind.role is Role.ATOM:
        assert found == source.text
    else:
        # A compound's part may end in a linking letter.
        links = ("", "n", "s") if word.istitle() else ("",)
        assert letters(found) in [letters(word) + link for link in links]


@pytest.mark.parametrize("seed", range(5))
def test_any_of_the_searchs_words_can_be_shown_as_prose(tmp_path, seed):
    """A neural model reads hypotheses so, and their joints and marks may stand anywhere."""
    rng, raw = random.Random(seed), conventions(tmp_path, pairs=compounding.pairs())
    for _ in range(200):
        words = rng.choices([*OTHER_WORDS, "Datei"], k=rng.randrange(6))
        text = raw.prose((), words)[1]
        assert "+" not in text
        assert text.lower().count("datei") == words.count("Datei")
