"""A glossary in which many terms share a first word finds the same terms, from few rows."""

import random

import pytest

from hiero import Model
from hiero.corpus.inputs import TextPair
from hiero.model.editing import edit_glossary
from hiero.search.terms import find_terms

WORDS = ("el", "El", "ga", "gato", "gatos", "d'or", "d’or", "a-b", "42", "%s", '\\"x\\"', "猫", "ß")


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_what_the_whole_glossary_would(raw_path, seed):
    rng = random.Random(seed)

    def phrase(longest):
        return " ".join(rng.choices(WORDS, k=rng.randint(1, longest)))

    with Model(raw_path) as model:
        project, frontend = model.project, model.base.frontend
        edit_glossary(project, [TextPair(f"el {phrase(4)}", (f"T{n}",)) for n in range(600)])
        with project.store.reading():
            everything, matched = project.store.controls.all_terms(), 0
            for _ in range(100):
                passage = frontend.split(f"el {phrase(5)} el {phrase(3)}").passages[0]
                words = passage.spellings
                text = "".join(frontend.spell(words))
                some = project.store.controls.glossary(passage.first_words(), text.__str__)
                found = find_terms(words, [some], frontend.spell, ())
                assert found == find_terms(words, [everything], frontend.spell, ())
                assert len(some) < len(everything) / 4
                matched += len(found)
        assert matched > 100
