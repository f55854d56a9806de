import math

import pytest

from hiero._native import BadLine, Dialect
from hiero.errors import InputError
from hiero.grammar.rule import Rule
from hiero.interop.escaping import respell
from hiero.interop.reordering import ReorderingType
from hiero.interop.tables import CDEC, TableFormat, moses_format, reordering_format

RULES = moses_format(("a", "b"), hierarchical=True)
PHRASES = moses_format(("a", "b"), hierarchical=False)
TURNS = reordering_format(ReorderingType.parse("monotonicity-fe"))


def test_escaping_is_undone_exactly_once():
    rule = PHRASES.parse("&amp;lt;&apos;&quot;&bar;&bra;&ket;&copy; ||| b ||| 1 1").scored.rule
    assert rule.source == ("&lt;'\"|[]&copy;",)
    assert respell("'&<", (("'", "&apos;"), ("&", "&amp;"))) == "&apos;&amp;<"


@pytest.mark.parametrize("word", ["&", "&apos;s", "&amp;", "&#91;", "[", "a|b"])
def test_cdec_words_stay_as_they_are_unless_they_look_like_syntax(word):
    assert CDEC.parse(f"[X] ||| {word} ||| b").scored.rule.source == (word,)


@pytest.mark.parametrize("text", ["0.1", "+2", ".5", "5.", "1E3", "1e25", "1e-400", "1_0", "-0"])
def test_a_number_is_read_as_in_a_weights_file(text):
    features = PHRASES.parse(f"a ||| b ||| 1 1 ||| ||| ||| c {text}").scored.features
    assert features["c"] == float(text)


def test_only_the_alignment_pairs_moses_gaps():
    line = "[X][X] de [X][X] [X] ||| [X][X] of [X][X] [X] ||| 0 1 ||| 2-0 1-1 0-2"
    scored = RULES.parse(line).scored
    assert scored.rule == Rule((0, "de", 1), (1, "of", 0), ((1, 1),))
    assert scored.features == {"a": -100, "b": 0}


def test_cdec_gaps_may_be_bare_and_values_unnamed():
    scored = CDEC.parse("[X] ||| [X] de [X] ||| [2] 's [1] ||| 0.3 A=2 0.7 ||| 1-1").scored
    assert scored.rule == Rule((0, "de", 1), (1, "'s", 0), ((1, 1),))
    assert scored.features == {"PhraseModel_0": 0.3, "A": 2, "PhraseModel_2": 0.7}


@pytest.mark.parametrize(
    ("text", "features"),
    [
        ("A=1;B=-2.5", {"A": 1, "B": -2.5}),
        (";A=1.;; B=+2.5e-1;\t;", {"A": 1, "B": 0.25}),
        ("A=1B=2", {"A": 1, "B": 2}),
        ("0.5;2", {"PhraseModel_0": 0.5, "PhraseModel_1": 2}),
        ("0.5-2 A=1;3", {"PhraseModel_0": 0.5, "PhraseModel_1": -2, "A": 1, "PhraseModel_3": 3}),
        ("2gram=1 f:a_b=2 A=1 A=3", {"2gram": 1, "f:a_b": 2, "A": 3}),
        ("A=1|||0-0", {"A": 1}),
        ("A=1 ||| 0-0 ||| (X a)", {"A": 1}),
        ("A=1e-05 B=.5 pair_;_==2", {"A": 1e-5, "B": 0.5, "pair_;_=": 2}),
    ],
)
def test_cdec_values_are_read_as_its_lexer_reads_them(text, features):
    line = f"[X] ||| a ||| b ||| {text}"
    assert CDEC.parse(line).scored.features == features


def test_cdec_words_may_hold_bars_and_brackets():
    rule = CDEC.parse("[X]||| a|||b |||| ||| [0] [100] |||c ||| 1").scored.rule
    assert (rule.source, rule.target) == (("a|||b", "||||"), ("[0]", "[100]", "|||c"))
    assert CDEC.parse("[X]|||a|||b|||1").scored.rule == Rule(("a",), ("b",))


def test_joshua_negates_only_unnamed_values():
    joshua = TableFormat(Dialect.JOSHUA, prefix="tm_pt_")
    scored = joshua.parse("[X] ||| a ||| b ||| 0.5 Rare=2 1").scored
    assert scored.features == {"tm_pt_0": -0.5, "Rare": 2, "tm_pt_1": -1}


@pytest.mark.parametrize(
    ("form", "line", "cause"),
    [
        (PHRASES, "a ||| b", "expected source"),
        (PHRASES, "a ||| b ||| 1", "1 scores, not 2"),
        (PHRASES, "a ||| b ||| 1 -2", "not logs"),
        (PHRASES, "a ||| b ||| 1 nan", "not a finite number"),
        (PHRASES, "a ||| b ||| 1 0,5", "not a number"),
        (PHRASES, "a ||| b ||| 1 1 ||| 0-1", "out of range"),
        (PHRASES, "a ||| b ||| 1 1 ||| ||| 1 1 -1", "negative"),
        (PHRASES, "a ||| b ||| 1 1 ||| ||| ||| odd", "pairs of a name"),
        (RULES, "a ||| b ||| 1 1", "end with a label"),
        (RULES, "a [X][X] [X] ||| b [X][X] [X] ||| 1 1 ||| 0-0", "pair each source gap"),
        (RULES, "a [X][X] [X] ||| b [X][X] [X] ||| 1 1 ||| 1-0", "pair each source gap"),
        (CDEC, "[X] ||| a ||| b ||| A=1;B=x", "not a number"),
        (CDEC, "[X] ||| a ||| b ||| A=-inf;B=1", "not a finite number"),
        (CDEC, "a ||| b ||| 1", "start with its label"),
        (CDEC, "[X] ||| a [X,1] ||| b [X,2] ||| 1", "each of the source's gaps"),
        (CDEC, "[X] ||| [X,1] a [X,1] ||| [X,1] ||| 1", "gap 1 twice"),
        (PHRASES, "a ||| b ||| 1 1e30", "too large"),
        (PHRASES, "a ||| b ||| 1 1 ||| 0:0", "not two positions"),
        (TURNS, "a ||| 0.5 0.5", "expected 3 fields"),
        (TURNS, "a ||| b ||| 0.5", "1 scores, not 2"),
    ],
)
def test_a_bad_line_is_refused(form, line, cause):
    with pytest.raises((InputError, BadLine), match=cause):
        form.parse(line)


@pytest.mark.parametrize(
    ("name", "orientations"),
    [
        ("wbe-msd-bidirectional-fe-allff", (1, 2, 3, 3, 4, 5, 6, 6)),
        ("mslr-backward-fe", (1, 2, 4, 3, 0, 0, 0, 0)),
        ("monotonicity-forward-f", (0, 0, 0, 0, 1, 2, 2, 2)),
        ("leftright-fe", (1, 2, 1, 2, 0, 0, 0, 0)),
    ],
)
def test_reordering_columns_map_onto_orientations(name, orientations):
    kind = ReorderingType.parse(name)
    scores = " ".join(str(math.exp(log)) for log in range(1, kind.width + 1))
    line = f"a ||| b ||| {scores}" if kind.by_target else f"a ||| {scores}"
    assert reordering_format(kind).parse(line).scored.orientations == pytest.approx(orientations)
