from grammars import pair, trained_model

from hiero import Model
from hiero.daemon.protocol.explanations import explanation_fields


def test_each_target_word_names_its_rule_even_if_it_has_no_link(tmp_path):
    pairs = [pair("ne a pas", "do not A do", "0-1 1-2 2-1 2-3"), pair("va", "go on", "0-0 0-1")]
    with Model(trained_model(tmp_path, pairs)) as model:
        fields = explanation_fields(model.translate("ne va pas", explain=True).explanation)
    rules = [fields["derivation"][number]["source"] for number in fields["target_rules"]]
    assert list(zip(fields["target_words"], rules, strict=True)) == [
        *((word, ("ne", 0, "pas")) for word in ("do", "not")),
        *((word, ("va",)) for word in ("go", "on")),
        ("do", ("ne", 0, "pas")),
    ]


def test_a_taught_sentence_has_a_nearest_pair_and_no_rules(tmp_path):
    with Model(trained_model(tmp_path, [pair("x", "X", "0-0")])) as model:
        model.learn("a", "b", alignment="0-0")
        fields = explanation_fields(model.translate("a", explain=True).explanation)
    assert fields["target_rules"] == [None]
    assert fields["nearest"] == {"source": "a", "target": "b", "similarity": 1.0}
