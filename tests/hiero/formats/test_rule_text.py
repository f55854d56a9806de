import math
import random

import pytest

from hiero.errors import InputError
from hiero.formats.cdec import CdecFormat
from hiero.formats.escaping import escape, escape_syntax, respell, unescape, unescape_syntax
from hiero.formats.moses import STANDARD_SCORES, MosesFormat
from hiero.formats.reordering import EXPORTED_TYPE, ReorderingType, format_reordering
from hiero.grammar.rule import Rule, ScoredRule

RULES = MosesFormat(("a", "b"), hierarchical=True)
PHRASES = MosesFormat(("a", "b"), hierarchical=False)
PIECES = [
    *["|||", "|", "[", "]", "X", ",1", "1", "&", "amp;", "&amp;", "&#124;", "&#91;", "&#93;"],
    *["[X]", "[X,1]", "<s>", "&apos;", "'", "=", "猫", "\u2028", "\u00a0", "\ufeff", "\0"],
]


def random_word(rng):
    return "".join(rng.choices(PIECES, k=rng.randint(1, 3)))


def random_rule(rng, gaps):
    source = [random_word(rng) for _ in range(rng.randint(1, 3))]
    target = [random_word(rng) for _ in range(rng.randint(0, 3))]
    for gap in range(gaps):
        source += [gap, random_word(rng)]
    target += range(gaps)
    rng.shuffle(target)
    links = tuple(
        (i, j)
        for i, f in enumerate(source)
        for j, e in enumerate(target)
        if isinstance(f, str) and isinstance(e, str) and rng.random() < 0.4
    )
    features = {name: -rng.random() * rng.choice([1, 900]) for name in STANDARD_SCORES}
    features["singleton"] = rng.uniform(-2, 2)
    orientations = tuple(-rng.random() for _ in range(rng.choice([0, 8])))
    return ScoredRule(
        Rule(tuple(source), tuple(target), links), features, 1 / 3, 2, 7, orientations
    )


@pytest.mark.parametrize(
    ("form", "most_gaps"),
    [
        (MosesFormat(STANDARD_SCORES, hierarchical=True), 3),
        (MosesFormat(STANDARD_SCORES, hierarchical=False), 0),
        (CdecFormat(), 3),
    ],
)
def test_any_rule_round_trips(form, most_gaps):
    rng = random.Random(1)
    for _ in range(500):
        scored = random_rule(rng, rng.randint(0, most_gaps))
        back = form.parse(form.format(scored)).scored
        assert back.rule == scored.rule
        assert back.features == pytest.approx(scored.features, abs=1e-15)
        assert (back.count, back.source_count, back.target_count) == (1 / 3, 2, 7)
        assert back.orientations == scored.orientations


def test_escaping_is_undone_exactly_once():
    assert escape("l'eau&<b>|&amp;") == "l'eau&amp;&lt;b&gt;&#124;&amp;amp;"
    assert unescape("&amp;lt;&apos;&quot;&bar;&bra;&ket;&copy;") == "&lt;'\"|[]&copy;"
    assert respell("'&<", (("'", "&apos;"), ("&", "&amp;"))) == "&apos;&amp;<"


@pytest.mark.parametrize("word", ["&", "&apos;s", "&amp;", "&#91;", "[", "a|b"])
def test_cdec_words_stay_as_they_are_unless_they_look_like_syntax(word):
    assert escape_syntax(word) == unescape_syntax(word) == word


def test_a_moses_line_has_the_usual_fields():
    rule = Rule((0, "de", 1), (1, "of", 0), ((1, 1),))
    scored = ScoredRule(rule, {"a": math.log(0.5), "b": 0.0, "rare": 1.0}, 4, 5, 8)
    assert RULES.format(scored) == (
        "[X][X] de [X][X] [X] ||| [X][X] of [X][X] [X] ||| 0.5 1 ||| 0-2 1-1 2-0 ||| 8 5 4 "
        "||| rare 1 |||"
    )


def test_only_the_alignment_pairs_moses_gaps():
    line = "[X][X] de [X][X] [X] ||| [X][X] of [X][X] [X] ||| 0 1 ||| 2-0 1-1 0-2"
    scored = RULES.parse(line).scored
    assert scored.rule == Rule((0, "de", 1), (1, "of", 0), ((1, 1),))
    assert scored.features == {"a": -100, "b": 0}


def test_cdec_gaps_may_be_bare_and_values_unnamed():
    scored = CdecFormat().parse("[X] ||| [X] de [X] ||| [2] 's [1] ||| 0.3 A=2 0.7 ||| 1-1").scored
    assert scored.rule == Rule((0, "de", 1), (1, "'s", 0), ((1, 1),))
    assert scored.features == {"PhraseModel_0": 0.3, "A": 2, "PhraseModel_1": 0.7}


def test_joshua_negates_only_unnamed_values():
    scored = CdecFormat("tm_pt_", -1).parse("[X] ||| a ||| b ||| 0.5 Rare=2").scored
    assert scored.features == {"tm_pt_0": -0.5, "Rare": 2}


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
        (CdecFormat(), "a ||| b ||| 1", "start with its label"),
        (CdecFormat(), "[X] ||| a [X,1] ||| b [X,2] ||| 1", "each of the source's gaps"),
        (CdecFormat(), "[X] ||| [X,1] a [X,1] ||| [X,1] ||| 1", "gap 1 twice"),
    ],
)
def test_a_bad_line_is_refused(form, line, cause):
    with pytest.raises(InputError, match=cause):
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
    assert kind.orientations(range(1, max(orientations) + 1)) == orientations


def test_an_exported_reordering_line_reads_back():
    logs = tuple(-turn / 4 for turn in range(8))
    line = format_reordering(ScoredRule(Rule(("|",), ("b",)), {}, orientations=logs))
    source, target, scores = line.split(" ||| ")
    columns = [math.log(float(score)) for score in scores.split(" ")]
    assert (source, target) == ("&#124;", "b")
    assert ReorderingType.parse(EXPORTED_TYPE).orientations(columns) == pytest.approx(logs)
