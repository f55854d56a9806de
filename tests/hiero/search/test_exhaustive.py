"""With an unbounded beam, each hierarchical search finds what trying every derivation finds."""

import math
import random
from functools import cache
from itertools import product

import pytest
from grammars import TARGET_WORDS, model_of_rules
from nbest_lists import scores_of, words_of

from hiero import Model
from hiero.grammar.rule import Rule, ScoredRule
from hiero.lm.loading import load
from hiero.settings import DecodeOptions

WEIGHTS = {"cost": 1.0, "lm": 0.7, "words": 0.9, "rules": -0.3}
PAPER_WEIGHTS = {
    "phrase_rules": -0.4,
    "reordering_phrase_rules": 0.3,
    "width": -0.2,
    "height": 0.25,
}
FOREIGN = {
    "origin": "foreign",
    "feature_aliases": tuple((name, name, 1.0) for name in ("lm", "words", "rules", "glue")),
}
SYSTEMS = {
    "paper": ({"grammar": "normalized-3"}, WEIGHTS | PAPER_WEIGHTS),
    "blocks": ({"grammar": "hierarchical"}, WEIGHTS),
    "glued": (FOREIGN, WEIGHTS | {"glue": -0.6}),
}
SHAPES = ["w", "ww", "wX", "Xw", "wXw", "XwX", "wXwX", "XwXw", "Xww", "XwXwX"]


def random_grammar(rng, normalized):
    rules = {}
    for shape in ["w"] * 2 + rng.choices(SHAPES, k=14) + ["a", "b"]:
        gaps = iter(range(3))
        kinds = {"w": lambda: rng.choice("ab"), "X": gaps.__next__}
        source = tuple(kinds[kind]() if kind in kinds else kind for kind in shape)
        words = rng.choices(TARGET_WORDS, k=rng.randint(normalized, 3 - normalized))
        holes = rng.sample(range(shape.count("X")), shape.count("X"))
        target = words + holes if normalized else rng.sample(words + holes, len(words + holes))
        rules[Rule(source, tuple(target))] = -rng.randrange(200) / 64
    return [ScoredRule(one, {"cost": cost}) for one, cost in rules.items()]


def placements(source, words, begin, end):
    """Each way for a source side to cover a span, as the spans of its gaps."""
    if not source or begin == end:
        yield from [()] * (not source and begin == end)
    elif isinstance(source[0], int):
        for stop in range(begin + 1, end + 1):
            yield from (((begin, stop), *rest) for rest in placements(source[1:], words, stop, end))
    elif source[0] == words[begin]:
        yield from placements(source[1:], words, begin + 1, end)


def exhaustive(system, rules, weights, words):
    """Every translation with its best score, but for the language model's."""

    def expansions(begin, end):
        """(target, gaps, score) for each rule that applies to a span."""
        for scored in rules:
            source, target = scored.rule.source, scored.rule.target
            score = scored.features["cost"] + weights["rules"]
            score += weights["words"] * sum(isinstance(symbol, str) for symbol in target)
            yield from ((target, gaps, score) for gaps in placements(source, words, begin, end))
            if system == "paper" and all(isinstance(symbol, str) for symbol in source):
                for left, right, order in [
                    (0, 1, [0]),
                    (1, 0, [0]),
                    (1, 1, [0, 1]),
                    (1, 1, [1, 0]),
                ]:
                    extra = weights["phrase_rules"] + left * weights["reordering_phrase_rules"]
                    for gaps in placements((0,) * left + source + (1,) * right, words, begin, end):
                        yield (*target, *order), gaps, score + extra
        for middle in range(begin + 1, end) if system == "blocks" else ():
            yield from ((order, ((begin, middle), (middle, end)), 0) for order in [(0, 1), (1, 0)])

    @cache
    def span(begin, end, backtracked=False):
        best = {}
        for target, gaps, score in expansions(begin, end):
            early = [symbol for symbol in target if isinstance(symbol, int)][:-1]
            if system == "paper":
                score += weights["height"] * backtracked
                score += weights["width"] * sum(gaps[gap][1] - gaps[gap][0] for gap in early)
            parts = [
                span(*gaps[symbol], backtracked or symbol in early)
                if isinstance(symbol, int)
                else {(symbol,): 0}
                for symbol in target
            ]
            concatenate(parts, score, best)
        return best

    def glued(begin):
        best = dict(span(begin, len(words)))
        for middle in range(begin + 1, len(words)):
            concatenate([span(begin, middle), glued(middle)], weights["glue"], best)
        return best

    return glued(0) if system == "glued" else span(0, len(words))


def concatenate(parts, score, best):
    for chosen in product(*(part.items() for part in parts)):
        text = tuple(word for words, _ in chosen for word in words)
        best[text] = max(best.get(text, -math.inf), score + sum(value for _, value in chosen))


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("system", SYSTEMS)
def test_the_best_translations_are_the_exhaustive_decoders(tmp_path, system, seed):
    rng = random.Random(seed)
    settings, weights = SYSTEMS[system]
    rules = random_grammar(rng, normalized=system == "paper")
    path = model_of_rules(tmp_path / "model", rules, weights, **settings)
    lm = load(path / "lm.bin")
    with Model(path, DecodeOptions(beam=100_000)) as model:
        for length in (2, 3, 4, 4, 5):
            words = rng.choices("ab", k=length)
            expected = {
                text: score + weights["lm"] * math.log(10) * lm.score(" ".join(text))
                for text, score in exhaustive(system, rules, weights, words).items()
            }
            found = model.project.search(" ".join(words), 20)
            assert list(scores_of(found)) == pytest.approx(
                sorted(expected.values())[:-21:-1], abs=1e-3
            )
            assert list(scores_of(found)) == pytest.approx(
                [expected[one] for one in words_of(found)], abs=1e-3
            )
