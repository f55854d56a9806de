"""Negators and opposites come from the corpus, with seeds for one language only."""

import random

import pytest
from grammars import pair
from synthetic import negating

from hiero.errors import ModelError
from hiero.meaning.learning import learn_polarity
from hiero.meaning.polarity import Polarity
from hiero.pairs import AlignedPair


def learned(pairs, source_lang="en", target_lang="xx"):
    return learn_polarity(lambda: pairs, len(pairs), source_lang, target_lang)


def test_the_target_needs_no_seeds():
    found = learned(negating.pairs())
    assert found.target.strong == ["nicht", "keine"]
    assert found.source.strong[:2] == ["not", "no"]


def test_a_word_that_does_a_negators_work_is_weak():
    found = learned(negating.pairs())
    assert (found.source.weak, found.target.weak) == (["failed"], ["ungültig"])


def test_opposites_are_found_with_the_negator_on_either_side():
    assert learned(negating.pairs()).opposites == [("failed", "konnte"), ("valid", "ungültig")]


def test_seeds_on_the_target_side_serve_as_well():
    inverted = [
        AlignedPair(one.target, one.source, (tuple((j, i) for i, j in one.alignments[0]),))
        for one in negating.pairs()
    ]
    found = learned(inverted, "xx", "en")
    assert found.source.strong == ["nicht", "keine"]
    assert ("ungültig", "valid") in found.opposites


def test_the_second_word_of_a_negation_is_weak():
    pairs = [pair(f"i do not {n}", f"je ne {n} pas", "0-0 2-1 2-3 3-2") for n in range(20)]
    pairs += [pair(f"not {n}", f"pas {n}", "0-0 1-1") for n in range(3)]
    pairs += [pair(f"i never {n}", f"je ne {n} plus", "0-0 1-1 2-2") for n in range(2)]
    found = learned(pairs).target
    assert (found.strong, found.weak) == (["pas"], ["ne"])


def test_a_word_that_only_stands_beside_a_negator_is_none():
    pairs = [pair(f"could not {n}", f"konnte nicht {n}", "0-0 1-0 1-1 2-2") for n in range(9)]
    pairs += [pair(f"not {n}", f"nicht {n}", "0-0 1-1") for n in range(3)]
    assert learned(pairs).target.strong == ["nicht"]


@pytest.mark.parametrize("seed", range(5))
def test_the_result_depends_on_neither_the_order_nor_the_spelling_of_the_target(seed):
    rng, pairs = random.Random(seed), negating.pairs()
    letters = "abcdefghijklmnopqrstuvwxyzüß"
    cipher = str.maketrans(letters, "".join(rng.sample("абвгдежзийклмнопрстуфхцчшщыэ", 28)))
    coded = [
        AlignedPair(
            one.source, tuple(w.lower().translate(cipher) for w in one.target), one.alignments
        )
        for one in rng.sample(pairs, len(pairs))
    ]
    plain, found = learned(pairs), learned(coded)
    assert found.target.strong == [word.translate(cipher) for word in plain.target.strong]
    assert found.opposites == [(one, other.translate(cipher)) for one, other in plain.opposites]


def test_nothing_is_learned_without_seeds_or_without_negations():
    assert learned(negating.pairs(), "xx", "yy") is None
    assert learned([pair("the file", "die Datei", "0-0 1-1")]) is None


def test_the_file_gives_back_what_was_saved(tmp_path):
    found = learned(negating.pairs())
    found.save(tmp_path / "polarity.json")
    assert Polarity.load(tmp_path / "polarity.json") == found


SIDE = '{"strong": ["a"], "weak": [], "prefixes": []}'


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        f'{{"source": {SIDE}}}',
        f'{{"source": {SIDE}, "target": {SIDE}, "opposites": [["a"]]}}',
        f'{{"source": {SIDE}, "target": {SIDE}, "opposites": [["a", 1]]}}',
        f'{{"source": {SIDE}, "target": {SIDE}, "opposites": [["a", "\\ud800"]]}}',
    ],
)
def test_a_damaged_file_is_named(tmp_path, text):
    (path := tmp_path / "polarity.json").write_text(text)
    with pytest.raises(ModelError, match=r"polarity\.json: is damaged"):
        Polarity.load(path)
