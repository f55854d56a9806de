"""Named sets, the log, and undoing changes."""

import random
import shutil
from collections import Counter
from pathlib import Path

import pytest
from commands import call_hiero
from projects import contents, log, make_project, succeed, translated, update

from hiero import Model
from hiero.corpus.inputs import TextPair
from hiero.model import editing
from hiero.model.reverting import revert
from hiero.model.sets import make_equal
from hiero.model.updating import add_pairs

LYNX, FOX, OWL = ("El lince 1.", "The lynx 1."), ("El zorro.", "The fox."), ("El búho.", "The owl.")
PROBES = "Mi lince duerme.", "El zorro.", "Mi gato compra el coche.", "El perro ve 3.", "perro"


@pytest.fixture(params=["model", "project"])
def path(request, tmp_path, raw_path):
    return raw_path if request.param == "model" else make_project(tmp_path / "project", raw_path)


def stored(path):
    return Counter(succeed("export", path, "--pairs").stdout.splitlines())


def state(model):
    with model.project.reading():
        controls = model.project.store.controls.all_terms(), model.project.store.controls.bans()
    sizes = {name: model.stats()[name] for name in ("rules", "pairs", "taught_pairs")}
    return controls, sizes, [model.translate(text, nbest=3).nbest for text in PROBES]


@pytest.mark.parametrize("learn", [(), ("--learn",)])
def test_a_set_follows_its_file_and_a_second_run_changes_nothing(path, learn):
    before, options = stored(path), ("--name", "night", *learn)
    update(path, [LYNX, FOX, FOX], *options)
    files = contents(path)
    assert "Nothing changed" in update(path, [FOX, LYNX, FOX], *options).stderr
    assert contents(path) == files
    assert "1 pairs, removed 2 and kept 1" in update(path, [FOX, OWL], *options).stderr
    assert stored(path) - before == Counter(map("\t".join, (FOX, OWL)))
    assert "night (2)" in succeed("info", path).stdout
    for _ in range(2):
        succeed("update", path, "--name", "night", "--remove")
    assert stored(path) == before
    counts = [(one["number"], one["name"], one["added"], one["removed"]) for one in log(path)]
    assert counts == [(1, "night", 3, 0), (2, "night", 1, 2), (3, "night", 0, 2)]
    assert "no set 'day'" in call_hiero("update", path, "--name", "day", "--remove").stderr
    succeed("check", path)


def test_sets_keep_their_own_copies(path):
    before = stored(path)
    update(path, [LYNX, FOX], "--name", "a")
    update(path, [("El lince 2.", "The lynx 2."), FOX], "--name", "b")
    succeed("update", path, "--name", "a", "--remove")
    assert stored(path) - before == Counter(["El lince 2.\tThe lynx 2.", "\t".join(FOX)])
    update(path, [FOX], "--remove")
    assert "1 pairs, removed 1 and kept 0" in update(path, [FOX], "--name", "b").stderr


@pytest.mark.parametrize("seed", range(3))
def test_reverting_every_change_backwards_passes_through_each_earlier_state(path, seed):
    rng = random.Random(seed)
    pool = [
        LYNX,
        FOX,
        ("El zorro.", "A vixen."),
        ("El hombre compra el coche.", "The man buys the automobile."),
    ]
    pool += [("El perro ve 3.", "The hound sees 3."), ("El perro ve 4.", "The hound sees 4.")]

    def some():
        return [
            TextPair(source, (target,)) for source, target in rng.choices(pool, k=rng.randint(1, 3))
        ]

    with Model(path) as model:
        project, states = model.project, [state(model)]
        steps = [
            lambda: add_pairs(
                project, some(), rng.randint(1, 3), kind=rng.choice(["pair", "lesson"])
            ),
            lambda: make_equal(project, "set", some().copy, rng.choice(["pair", "lesson"])),
            lambda: make_equal(project, "set", some().copy, "lesson"),
            lambda: model.learn(*rng.choice(pool)),
            lambda: editing.edit_glossary(
                project, [TextPair("gato", (one,)) for one in rng.sample("xyz", 2)]
            ),
            lambda: editing.ban_rule(project, "perro", "dog"),
            lambda: len(states) > 1 and revert(project, rng.randrange(1, len(states))),
        ]
        for _ in range(14):
            rng.choice(steps)()
            if len(log(path)) == len(states):
                states.append(state(model))
        for number in reversed(range(1, len(states))):
            revert(project, number)
            assert state(model) == states[number - 1], number
    succeed("check", path)


def test_reverting_an_early_change_keeps_later_ones_and_their_rank(path):
    with Model(path) as model:
        model.learn("El zorro.", "Old.")
        model.forget("El zorro.", "Old.")
        model.learn("El zorro.", "New.")
    assert "put back 1" in succeed("revert", path, 2).stderr
    assert translated(path, "El zorro.") == "New."
    succeed("revert", path, 3)
    assert translated(path, "El zorro.") == "Old."
    assert "Nothing changed" in succeed("revert", path, 3).stderr
    assert [line.split()[2:4] for line in succeed("log", path).stdout.splitlines()][-2:] == [
        ["revert", "2"],
        ["revert", "3"],
    ]
    for number in (6, 10**30):
        assert "there is no change" in call_hiero("revert", path, number).stderr


def test_dropping_the_history_deletes_removed_text(path):
    update(path, [("El secreto.", "Classified.")], "--name", "a", "--learn")
    update(path, [FOX], "--name", "a", "--learn")
    succeed("compact", path, "--drop-history")
    with Model(path) as model, model.project.reading():
        assert model.project.store.history.entry(1) is None
    assert "before `compact --drop-history`" in call_hiero("revert", path, 2).stderr
    assert "Nothing changed" in update(path, [FOX], "--name", "a", "--learn").stderr
    succeed("check", path)


def test_what_a_released_model_held_can_be_taken_out_and_put_back(tmp_path):
    path = shutil.copytree(Path(__file__).parents[2] / "stored_models/format-3", tmp_path / "m")
    assert log(path) == []
    with Model(path) as model:
        before = state(model)
        [(term, _)], [(_, *ban)] = before[0]
        model.forget("El hombre compra el coche.", "The man buys the automobile.")
        editing.edit_glossary(model.project, [TextPair(term[0], ("other",))])
        editing.unban_rule(model.project, *ban)
        assert state(model) != before
        for number in (3, 2, 1):
            revert(model.project, number)
        assert state(model) == before
    succeed("check", path)


def knows(path, word):
    with Model(path) as model:
        return word.encode() in model.base.folder.lm.read_bytes()


def test_what_is_taken_out_leaves_the_language_model_and_comes_back_to_it(raw_path):
    trained = (raw_path / "lm.bin").read_bytes()
    update(raw_path, [LYNX], "--name", "a")
    assert "Estimated" not in succeed("update", raw_path, "--name", "a", "--remove").stderr
    update(raw_path, [LYNX], "--name", "a")
    succeed("compact", raw_path, "--lm")
    assert knows(raw_path, "lynx")
    assert "Estimated" in succeed("update", raw_path, "--name", "a", "--remove").stderr
    assert (raw_path / "lm.bin").read_bytes() == trained
    succeed("revert", raw_path, 4)
    assert knows(raw_path, "lynx")
    assert "still hold" in update(raw_path, [LYNX], "--remove", "--keep-lm").stderr
    assert knows(raw_path, "lynx")
    succeed("compact", raw_path)
    assert not knows(raw_path, "lynx")
    assert "Estimated" not in succeed("compact", raw_path).stderr
