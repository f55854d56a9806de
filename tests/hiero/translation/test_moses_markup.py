"""Moses's XML markup in tokenised text, under each mode of `xml_input`."""

import math
import random

import pytest
from grammars import model_of_rules, rule, trained_model

from hiero import InputError, Model
from hiero.pairs import AlignedPair


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    rules = [
        *(
            rule(source, target, p_target_given_source=-1.0)
            for source, target in ("au", "bv", "cw")
        ),
        rule("a b", "v u", p_target_given_source=0.0),
        rule("b c", "x w", p_target_given_source=-1.5),
    ]
    weights = {"p_target_given_source": 1.0, "distortion": -1.0}
    path = tmp_path_factory.mktemp("markup") / "model"
    with Model(model_of_rules(path, rules, weights, grammar="phrase")) as opened:
        yield opened


@pytest.mark.parametrize(
    ("mode", "text", "expected"),
    [
        ("exclusive", 'a <n translation="y z">b</n>', "u y z"),
        ("exclusive", "a<np english='y'>b</np>", "u y"),
        ("exclusive", 'a <n translation="y||z" prob="0.2||0.8">b</n>', "u z"),
        ("exclusive", '<n translation="z">a <n translation="y">b</n></n> c', "z w"),
        ("inclusive", 'a <n translation="y">b</n>', "v u"),
        ("inclusive", '<n translation="y">b</n>', "y"),
        ("inclusive", '<n translation="y" prob="0.001">b</n>', "v"),
        ("constraint", 'a <n translation="y">b</n>', "u y"),
        ("constraint", '<n translation="x" prob="0.001">b</n> c', "x w"),
        ("ignore", 'a <n translation="y">b</n>', "v u"),
        ("exclusive", "a <wall/> b", "u v"),
        ("exclusive", "<p>a b</p>", "v u"),
        ("exclusive", "<zone> a", "<zone> u"),
        ("pass-through", "<b> a </b>", "<b> u </b>"),
        (None, "a <wall/>", "u <wall/>"),
    ],
)
def test_modes(model, mode, text, expected):
    assert model.translate(text, xml_input=mode).text == expected


def test_a_probability_is_a_feature(model):
    found = model.translate('<n translation="y" prob="0.5">b</n>', xml_input="exclusive")
    assert found.score == pytest.approx(math.log(0.5))


@pytest.mark.parametrize(
    ("attributes", "cause"),
    [('prob="1||1"', "1 translations but 2 prob"), ('prob="x"', "not a probability")],
)
def test_a_bad_probability_is_refused(model, attributes, cause):
    with pytest.raises(InputError, match=cause):
        model.translate(f'<n translation="y" {attributes}>b</n>', xml_input="exclusive")


@pytest.mark.parametrize("grammar", ["hierarchical", "normalized-2", "phrase"])
def test_zones_and_walls_hold_in_every_translation(tmp_path, grammar):
    """Each source word has a target word of its own, and the rules scramble them."""
    rng, own = random.Random(1), dict(zip("abcdef", "uvwxyz", strict=True))
    pairs = []
    for _ in range(60):
        source = rng.sample(sorted(own), rng.randint(1, 4))
        order = rng.sample(range(len(source)), len(source))
        links = tuple(sorted((at, place) for place, at in enumerate(order)))
        pairs.append(AlignedPair(tuple(source), tuple(own[source[at]] for at in order), (links,)))
    with Model(trained_model(tmp_path / "model", pairs, grammar=grammar)) as model:
        for _ in range(25):
            a, b, c, d, e, f = words = rng.sample(sorted(own), 6)
            text = f"{a} <zone>{b} <wall/> <zone>{c} {d}</zone></zone> {e} <wall/> {f}"
            found = model.translate(text, nbest=4, explain=True, xml_input="exclusive")
            for one in found.nbest:
                at = [one.text.split(" ").index(own[word]) for word in words]
                assert {at[2], at[3]} == {at[1] + 1, at[1] + 2} and at[5] == 5
                products = (
                    model.project.weights[name] * value for name, value in one.features.items()
                )
                assert one.score == pytest.approx(sum(products), abs=1e-3)
            shown = found.explanation
            linked = {(shown.source[i], shown.target[j]) for i, j in shown.derivation.alignment}
            assert linked == set(own.items())
            for token in shown.tokens:
                step = shown.derivation.steps[token.rule]
                assert token.text in step.rule.target and token.source in range(*step.span)
