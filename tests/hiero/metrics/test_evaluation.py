import pytest
import sacrebleu
from sacrebleu.significance import PairedTest

from hiero.errors import InputError
from hiero.metrics.catalog import METRICS
from hiero.metrics.evaluation import Text, evaluate
from hiero.metrics.metric import Preparation

OUTPUT = ["the cat sat on the mat today", "he got wet because it rained", "a dog barks"]
FIRST = ["today the cat sat on the red mat", "it rained so he got wet", "the old dog is barking"]
SECOND = [
    "the cat was sitting on the mat today",
    "he was soaked because it rained",
    "a dog barks loudly",
]


def result(name, systems, references, **preparation):
    systems = [Text("hyp", lines) for lines in systems]
    references = [Text("ref", lines) for lines in references]
    return evaluate([name], systems, references, Preparation(**preparation))[name]


def score(name, output, *references, **preparation):
    return result(name, [output], references, **preparation).score


@pytest.mark.parametrize("name", ["bleu", "chrf", "ter"])
def test_agrees_with_sacrebleu(name):
    expected = getattr(sacrebleu, f"corpus_{name}")(OUTPUT, [FIRST, SECOND]).score
    assert score(name, OUTPUT, FIRST, SECOND) == pytest.approx(expected)


def test_nist_agrees_with_mteval_v13a():
    assert score("nist", OUTPUT, FIRST) == pytest.approx(2.9801, abs=1e-4)
    assert score("nist", OUTPUT, FIRST, SECOND) == pytest.approx(4.7644, abs=1e-4)


def test_ribes_agrees_with_its_authors_scorer():
    assert score("ribes", OUTPUT, FIRST) == pytest.approx(36.2110, abs=1e-4)
    assert score("ribes", OUTPUT, FIRST, SECOND) == pytest.approx(93.9789, abs=1e-4)


def test_ribes_of_one_word_and_of_a_long_repetition():
    assert score("ribes", ["yes"], ["yes"]) == 100
    assert score("ribes", ["a " * 2000], ["a " * 1999]) == 0


def test_meteor_matches_stems_and_ignores_case_but_not_synonyms():
    # Three of three words match, in one chunk.
    assert score("meteor", ["The dogs barked"], ["the dog barks"]) == pytest.approx(
        100 * (1 - 0.5 / 27)
    )
    assert score("meteor", ["sofa"], ["couch"]) == 0


def test_error_rates_take_the_nearest_reference():
    output, far, near = ["a b c d", "x"], ["p q r s t", "y z"], ["b a c d e", "x z"]
    assert score("mwer", output, far, near) == pytest.approx(100 * (3 + 1) / 7)
    assert score("mper", output, far, near) == pytest.approx(100 * (1 + 1) / 7)


def test_tokenising_and_case_are_options_that_the_signature_shows():
    assert score("mwer", ["Yes, sir"], ["yes , sir"], lowercase=True) == 0
    found = result("mwer", [["Yes, sir"]], [["yes , sir"]], tokenizer="none")
    assert found.score == pytest.approx(200 / 3)
    assert found.signature.startswith("nrefs:1|case:mixed|tok:none|")


@pytest.mark.parametrize("name", METRICS)
def test_a_blank_reference_is_a_missing_one(name):
    if name != "nist":  # NIST's n-gram weights come from all references together.
        assert score(name, OUTPUT, FIRST, ["", " ", ""]) == score(name, OUTPUT, FIRST)
    worst = 100 if name in ("ter", "mwer", "mper") else 0
    assert score(name, ["", ""], ["a b", ""]) == worst


@pytest.mark.parametrize("name", METRICS)
def test_the_bootstrap_tells_a_real_difference_from_none(name):
    same = result(name, [OUTPUT * 5, OUTPUT * 5], [FIRST * 5]).compare
    assert (same.difference, same.p_value) == (0, 1)
    perfect = result(name, [OUTPUT * 5, FIRST * 5], [FIRST * 5]).compare
    assert perfect.p_value < 0.01
    assert perfect.interval[0] <= perfect.difference <= perfect.interval[1]
    assert perfect.score == pytest.approx(score(name, FIRST * 5, FIRST * 5))


def test_the_bootstrap_agrees_with_sacrebleus():
    references, first = FIRST * 20, OUTPUT * 20
    second = FIRST[:2] + first[2:]
    metrics = {"BLEU": sacrebleu.BLEU(references=[references])}
    _, scores = PairedTest([("a", first), ("b", second)], metrics, None, test_type="bs")()
    ours = result("bleu", [first, second], [references]).compare.p_value
    # sacreBLEU counts one tail of the centred differences, and we count both.
    assert ours == pytest.approx(2 * scores["BLEU"][1].p_value, abs=0.04)


def test_lines_too_long_for_a_metric_are_refused():
    with pytest.raises(InputError, match="hyp:2: 501 words, but ter takes at most 500"):
        score("ter", ["a", "a " * 501], ["a", "a"])


def test_no_references_are_refused():
    with pytest.raises(InputError, match="ref: there are no references"):
        score("bleu", ["a"], [" "])
