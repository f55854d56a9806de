"""`forget` and `update --remove` take out what was named, as a plain list of lessons would."""

import itertools
import random
import shutil
from collections import Counter
from functools import partial
from pathlib import Path

import pytest

from hiero import Model, UnknownPairError
from hiero.corpus.inputs import TextPair
from hiero.model.updating import add_pairs, remove_pairs
from hiero.pipelines.checking import check
from hiero.resources import ignore_progress

learn_all = partial(add_pairs, kind="lesson")

SOURCES = [
    f"{verb} {what} en {where}."
    for verb, what, where in itertools.product(
        ("Busca 5", "Busca 7", "BUSCA 5"), ("gatos", "<b>gatos</b>"), ("a.org/x", "b.org/y")
    )
]
TARGETS = [
    f"{verb} {what} at {where}."
    for verb, what, where in itertools.product(
        ("Find 5", "Find 7", "find 5"), ("cats", "<b>cats</b>", "<i>cats</i>"), ("a.org/x", "b.org")
    )
]


def as_text(source, target):
    return TextPair(source, (target,))


@pytest.mark.parametrize("seed", range(4))
def test_the_store_agrees_with_a_list_of_lessons(raw_path, seed):
    rng = random.Random(seed)
    sources, targets = rng.sample(SOURCES, 4), rng.sample(TARGETS, 4)
    lessons = []
    with Model(raw_path) as model:
        first, refused = model.stats()["pairs"], 0
        for weight in range(1, 90):
            pair = rng.choice(sources), rng.choice(targets)
            remove = rng.choice(
                [model.forget, lambda *sides: remove_pairs(model.project, [as_text(*sides)])]
            )
            copies = [at for at, lesson in enumerate(lessons) if lesson[:2] == pair]
            if rng.random() < 0.5:
                model.learn(*pair, weight=weight)
                lessons.append((*pair, weight))
            elif copies:
                remove(*pair)
                del lessons[copies[-1]]
            else:
                with pytest.raises(UnknownPairError):
                    remove(*pair)
                refused += 1
            for source, target in {source: target for source, target, _ in lessons}.items():
                assert model.translate(source).text == target
            weights = [one.weight for one in model.base.pairs()][first:]
            assert weights == [weight for _, _, weight in lessons]
        assert refused and model.stats()["taught_pairs"] == len(lessons)
        check(model.project, ignore_progress)


def test_a_forgotten_lesson_takes_its_own_wording_with_it(raw_path):
    with Model(raw_path) as model:
        untaught = model.translate("El gato ve 9 zorks.")
        model.learn("Mi perro ve 5 zorks.", "My dog sees 5 grues.", alignment="0-0 1-1 2-2 3-3 4-4")
        expected = model.translate("El gato ve 9 zorks.")
        model.learn("Mi perro ve 7 zorks.", "My dog sees 7 grues.", alignment="0-0 1-4 2-2 3-3 4-1")
        model.learn("Mi perro ve 8 zorks.", "My dog sees 8 grues.", alignment="0-0 1-1 2-2 3-3 4-4")
        model.forget("Mi perro ve 7 zorks.", "My dog sees 7 grues.")
        model.forget("Mi perro ve 5 zorks.", "My dog sees 5 grues.")
        assert model.translate("El gato ve 9 zorks.") == expected != untaught


def test_a_lesson_that_was_never_taught_is_explained(raw_path):
    with Model(raw_path) as model:
        model.learn("Borra 5 zorks", "Delete 5 zorks now")
        with pytest.raises(UnknownPairError, match="a lesson has its words, but other numbers"):
            model.forget("Borra 7 zorks", "Delete 7 zorks now")
        model.forget("Borra  5\nzorks", "Delete 5 zorks now ")
        assert model.stats()["taught_pairs"] == 0


def test_removing_undoes_the_later_of_an_update_and_a_lesson(raw_path):
    pair = [as_text("El zorro ve 5 gatos.", "The fox sees 5 cats.")]
    with Model(raw_path) as model:
        for change in (add_pairs, learn_all, add_pairs):
            change(model.project, pair)
        for taught in (1, 0, 0):
            remove_pairs(model.project, pair)
            assert model.stats()["taught_pairs"] == taught
        with pytest.raises(UnknownPairError):
            remove_pairs(model.project, pair)


@pytest.mark.parametrize("change", [learn_all, add_pairs, None], ids=["taught", "added", "both"])
def test_removing_pairs_that_differ_only_in_numbers_is_linear(raw_path, change):
    steps = Counter()
    with Model(raw_path) as model:
        for count in (40, 160):
            pairs = [as_text(f"Fallo {n}", f"Failure {n}") for n in range(count)]
            (change or add_pairs)(model.project, pairs[::2])
            (change or learn_all)(model.project, pairs[1::2])
            connection = model.base.store.database._raw
            connection.set_progress_handler(lambda count=count: steps.update([count]), 10)
            remove_pairs(model.project, pairs[::2] + pairs[1::2])
            connection.set_progress_handler(None, 0)
    assert steps[160] < 5 * steps[40]


@pytest.mark.parametrize("release", ["format-2", "format-3"])
def test_a_released_models_lesson_is_named_by_its_text(tmp_path, release):
    stored = Path(__file__).parents[2] / "stored_models" / release
    with Model(shutil.copytree(stored, tmp_path / "model")) as model:
        pairs = model.stats()["pairs"]
        with pytest.raises(UnknownPairError):
            model.forget("El matou duerme.", "the tomcat sleeps!")
        model.forget("El matou duerme.", "The  tomcat sleeps!")
        assert "tomcat" not in model.translate("El matou duerme.").text
        assert model.stats()["pairs"] == pairs - 1
        check(model.project, ignore_progress)
