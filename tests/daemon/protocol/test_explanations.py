from hiero.daemon.protocol.explanations import explanation_fields
from hiero.grammar.rule import Rule
from hiero.search.results import Derivation, Explanation, NearestPair, Step

STEPS = (
    Step(Rule(("ne", 0, "pas"), ("do", "not", 0, "do")), (0, 3), ((1, 2),)),
    Step(Rule(("va",), ("go", "on")), (1, 2), ()),
)
DERIVATION = Derivation(STEPS, ((0, 1), (1, 2), (2, 1)), ())


def test_each_target_word_names_its_rule_even_if_it_has_no_link():
    explanation = Explanation(("ne", "va", "pas"), ("do", "not", "go", "on", "do"), DERIVATION)
    fields = explanation_fields(explanation)
    assert (fields["target_rules"], fields["nearest"]) == ([0, 0, 1, 1, 0], None)


def test_a_taught_sentence_has_a_nearest_pair_and_no_rules():
    explanation = Explanation(("a",), ("b",), Derivation((), (), ()), NearestPair("a", "b", 1.0))
    fields = explanation_fields(explanation)
    assert fields["target_rules"] == [None]
    assert fields["nearest"] == {"source": "a", "target": "b", "similarity": 1.0}
