from dataclasses import replace
from html.parser import HTMLParser

import pytest

from hiero.grammar.rule import Rule
from hiero.search.results import Derivation, Step
from hiero.tools.explaining.page import render_page
from hiero.tools.explaining.report import build_report, visible
from hiero.tools.explaining.terminal import format_report
from hiero.translation.results import Explanation, NearestPair, Translation, TranslationWarning


def report_about(noun, translation):
    steps = (
        Step(Rule((noun,), (translation,)), (0, 1), ()),
        Step(Rule((0, "negro"), ("black", 0)), (0, 2), ((0, 1),)),
    )
    derivation = Derivation(steps, ((0, 1), (1, 0)), (noun,))
    explanation = Explanation((noun, "negro"), ("black", translation), derivation)
    features = {"words": 2.0, "unused": 0.0, "lm": -6.0}
    result = Translation(f"black {translation}", -2.0, features, explanation=explanation)
    warnings = (
        TranslationWarning("unknown", (0, len(noun)), (6, len(result.text))),
        TranslationWarning("added", None, (0, 5)),
    )
    result = replace(result, confidence=0.25, warnings=warnings)
    return build_report(f"{noun} negro", result, {"words": 0.5, "unused": 1.0, "lm": 0.5})


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, [name for name, _ in attrs]))

    def handle_data(self, data):
        self.texts.append(data)


def test_terminal_form():
    assert format_report(report_about("猫", "cat")).split("\n") == [
        "Source       猫 negro",
        "Translation  black cat",
        "Score        -2.000",
        "Confidence   0.250",
        "Unknown      猫",
        "",
        "Warnings",
        "  unknown  猫  ->  cat",
        "  added        ->  black",
        "",
        "Derivation",
        "  [X,1] negro  ->  black [X,1]",
        "    猫  ->  cat",
        "",
        "Alignment",
        "  black  <-  negro",
        "  cat    <-  猫",
        "",
        "Features",
        "          value  weight  product  share",
        "  lm     -6.000   0.500   -3.000    75%  ---------------",
        "  words   2.000   0.500    1.000    25%  +++++",
    ]


@pytest.mark.parametrize(
    "markup", ["<script>alert(1)</script>", '"><img/src=x>', "</title></style><!--", "&amp;"]
)
def test_markup_in_the_input_stays_text(markup):
    page = Page(render_page(report_about(markup, markup)))
    assert page.tags == Page(render_page(report_about("gato", "cat"))).tags
    assert f"black {markup}" in page.texts


def test_page_loads_nothing():
    page = Page(render_page(report_about("gato", "cat")))
    assert not {"src", "href"} & {name for _, names in page.tags for name in names}
    assert page.texts.count("●") == 2


def test_the_page_gives_confidence_and_warnings():
    texts = Page(render_page(report_about("gato", "cat"))).texts
    assert {"Confidence 0.250", "Warnings", "unknown", "added"} <= set(texts)


def test_invisible_characters_are_shown_escaped():
    assert visible("10\u00a0km \x1b[2J\u202e猫") == r"10\xa0km \x1b[2J\u202e猫"


def test_the_nearest_pair_is_shown_in_both_forms():
    report = replace(report_about("猫", "cat"), nearest=NearestPair("<i> negro", "black dog", 0.5))
    assert "Nearest stored pair (50% alike)\n  <i> negro\n  black dog\n" in format_report(report)
    assert {"<i> negro", "black dog"} <= set(Page(render_page(report)).texts)
