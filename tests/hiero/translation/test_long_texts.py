"""A long text is translated in sections, and one that cannot be cut keeps to the budget."""

import random

import pytest
from commands import run_hiero
from serving import jsonl, parse_jsonl

from hiero import DecodeOptions, Model
from hiero.model.files import memory
from hiero.model.files.folder import ModelFolder
from hiero.text.structure.sections import sections
from hiero.text.written import LONGEST_SECTION
from hiero.translation.long_texts import MAX_WARNINGS

SENTENCE = "El gato ve el zorblax."
PIECES = (
    "El gato duerme.",
    "12",
    "gato",
    "<b>",
    "</b>",
    "<p>",
    "</p>",
    "<!-- a. B -->",
    "猫",
    "\n",
)


@pytest.fixture(scope="module")
def model(raw_example_model):
    with Model(raw_example_model, DecodeOptions(beam=3)) as opened:
        yield opened


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("format", [None, "text", "html"])
def test_sections_are_short_lose_nothing_and_cut_no_tag(format, seed):
    rng = random.Random(seed)
    pieces = [*rng.sample(PIECES, 3), "gato"]
    text = rng.choice(" \t\n").join(rng.choices(pieces, k=4000))
    found = sections(text, format, 1000)
    assert "".join(found) == text
    assert max(map(len, found)) <= LONGEST_SECTION + 1000
    assert format == "text" or all(one.count("<") == one.count(">") for one in found)


@pytest.mark.parametrize("between", [" ", "\n", "\n\n", "\t"])
def test_a_long_text_reads_as_its_sentences_do(model, between):
    one, source = model.translate(SENTENCE), between.join([SENTENCE] * 200)
    found = model.translate(source)
    assert (found.text, found.confidence) == (between.join([one.text] * 200), one.confidence)
    assert found.score == pytest.approx(200 * one.score, rel=1e-4)
    unknown = [warning for warning in found.warnings if warning.code == "unknown"]
    assert [source[slice(*one.source)] for one in unknown] == ["zorblax"] * 200
    assert [found.text[slice(*one.target)] for one in unknown] == ["zorblax"] * 200


def test_a_long_text_is_withheld_whole_and_has_few_warnings(model):
    source = "Zorblax.\n" * (MAX_WARNINGS + 100)
    assert sum(one.code == "unknown" for one in model.translate(source).warnings) == MAX_WARNINGS
    found = model.translate(source[:5000], min_confidence=0.99)
    assert (found.text, found.withheld) == (source[:5000], True)


def test_long_tokenised_text_loses_no_word(example_model):
    source = " ".join(f"w{number}" for number in range(1500))
    with Model(example_model, DecodeOptions(beam=3)) as tokenised:
        assert sorted(tokenised.translate(source).text.split(" ")) == sorted(source.split())


@pytest.mark.parametrize(
    "markup",
    [
        "![gato](data:image/png;base64," + "casa/" * 2000 + ")",
        "[gato](/a '" + "la casa " * 100 + "')",
        "[gato](/a) `" + "la casa " * 400 + "`",
    ],
    ids=["address", "title", "code"],
)
def test_long_markdown_markup_is_kept(model, markup):
    assert model.translate(markup, format="markdown").text == markup.replace("gato", "cat")


def test_what_cannot_be_cut_borrows_from_the_caches_or_is_refused(raw_example_model):
    requests = [{"text": "1\t" * size, "explain": True} for size in (3000, 400_000)]
    requests += [{"text": "1\t" * 3000}, {"text": "gato"}]
    options = "--format", "jsonl", "--memory", "150M", "--workers", 1
    done = run_hiero("translate", raw_example_model, *options, stdin=jsonl(*requests))
    lent, refused, cut, short = parse_jsonl(done.stdout)
    assert refused["error"]["code"] == "too_large"
    assert (lent["text"], cut["text"], short["text"]) == ("1\t" * 3000, "1\t" * 3000, "cat")


def test_the_caches_shrink_by_what_a_request_borrows(raw_example_model):
    plan = memory.plan(ModelFolder(raw_example_model), DecodeOptions(memory=140 << 20))
    assert plan.cache_bytes_beside(plan.request_bytes) == plan.cache_bytes
    assert plan.cache_bytes_beside(plan.request_bytes + (4 << 20)) < plan.cache_bytes - (2 << 20)
