"""The derivation in Figure 2 of Watanabe, Tsukada and Isozaki (2006)."""

import pytest
from grammars import model_of_rules, rule, spelled

from hiero import Model
from hiero.lm.estimating.estimation import estimate
from hiero.resources import Resources

SOURCE = "国際 テロ は 日本 で も 起こり うる 脅威 で ある"
PHRASES = {
    "は": "The",
    "国際": "international",
    "テロ": "terrorism",
    "も": "also",
    "で ある": "is a",
    "起こり うる": "possible",
    "脅威": "threat",
    "で": "in",
    "日本": "Japan",
}
# Each rule, the span that it pops, and the stack after it; positions count from one, as there.
STEPS = [
    ("[X,1] は [X,2] -> The [X,1] [X,2]", (1, 11), [(1, 2), (4, 11)]),
    ("国際 [X,1] -> international [X,1]", (1, 2), [(2, 2), (4, 11)]),
    ("テロ -> terrorism", (2, 2), [(4, 11)]),
    ("[X,1] も [X,2] -> also [X,2] [X,1]", (4, 11), [(7, 11), (4, 5)]),
    ("[X,1] で ある -> is a [X,1]", (7, 11), [(7, 9), (4, 5)]),
    ("起こり うる [X,1] -> possible [X,1]", (7, 9), [(9, 9), (4, 5)]),
    ("脅威 -> threat", (9, 9), [(4, 5)]),
    ("[X,1] で -> in [X,1]", (4, 5), [(4, 4)]),
    ("日本 -> Japan", (4, 4), []),
]
TARGET = "The international terrorism also is a possible threat in Japan"


@pytest.fixture(scope="module")
def translation(tmp_path_factory):
    """The store has phrases alone, and the language model knows one sentence."""

    rules = [rule(source, target, cost=0.0) for source, target in PHRASES.items()]
    path = tmp_path_factory.mktemp("figure") / "model"
    model_of_rules(path, rules, {"lm": 1.0, "unknown": -100.0}, grammar="normalized-2")
    estimate([TARGET.split(" ")], 3, path / "lm.bin", Resources())
    with Model(path) as model:
        assert model.stats()["rules"] == len(PHRASES)
        return model.translate(SOURCE, explain=True)


def test_each_step_pops_a_span_and_pushes_its_gaps(translation):
    assert translation.text == TARGET
    stack, steps = [(1, 11)], []
    for step in translation.explanation.derivation.steps:
        popped = stack.pop(0)
        assert (step.span[0] + 1, step.span[1]) == popped
        gaps = [step.gaps[symbol] for symbol in step.rule.target if isinstance(symbol, int)]
        stack = [(begin + 1, end) for begin, end in gaps] + stack
        steps.append((spelled(step.rule), popped, list(stack)))
    assert steps == STEPS


def test_its_reordering_and_length_features(translation):
    # The search backtracks over 国際 テロ (two rules, two words) and 起こり ... ある (three, five).
    expected = {"height": 2 + 3, "width": 2 + 5, "words": 10, "rules": 9, "phrase_rules": 6}
    assert {name: translation.features[name] for name in expected} == expected
