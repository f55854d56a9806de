"""Small, translate-only copies."""

import random
import re
import shutil

import pytest
from commands import call_hiero
from grammars import pair, trained_model
from tiny_models import foreign
from training import stored_rules

from hiero import Model
from hiero.pipelines.shrinking.language_models import file_size

LESSON = "el matou duerme .", "the tomcat sleeps ."


def shrink(model, copy, size, *options):
    done = call_hiero("shrink", model, copy, "--size", size, *options)
    assert done.returncode == 0, done.stderr
    assert call_hiero("check", copy).returncode == 0
    return copy


def rules_of(path):
    with Model(path) as model:
        return {
            (scored.rule.source, scored.rule.target): (scored.rule.links, scored.features)
            for scored in model.base.rules()
        }


def least_size(model, tmp_path):
    done = call_hiero("shrink", model, tmp_path / "refused", "--size", "1K")
    assert done.returncode == 1 and not list(tmp_path.glob("*refused*"))
    return int(re.search(r"needs at least (\d+)K", done.stderr)[1]) << 10


@pytest.fixture(scope="module")
def small(example_model, tmp_path_factory):
    return shrink(example_model, tmp_path_factory.mktemp("shrunk") / "copy", "160K")


@pytest.fixture
def copy(small, tmp_path):
    return shutil.copytree(small, tmp_path / "copy")


def test_a_copy_fills_its_size_with_rules_as_they_were(example_model, small):
    assert 0.9 * (160 << 10) < file_size(small) <= 160 << 10 < file_size(example_model) / 2
    whole, kept = rules_of(example_model), rules_of(small)
    assert 1000 < len(kept) < len(whole) / 2
    assert kept.items() <= whole.items()


def test_a_copy_translates_most_sentences_as_the_model_does(example_model, small, example):
    lines = example.source.read_text(encoding="utf-8").splitlines()[:30]
    with Model(example_model) as whole, Model(small) as shrunk:
        assert sum(whole.translate(line).text == shrunk.translate(line).text for line in lines) > 20


def test_the_size_that_a_refusal_names_is_enough(short_model, tmp_path):
    size = least_size(short_model, tmp_path)
    assert file_size(shrink(short_model, tmp_path / "copy", size)) <= size


def test_rules_that_recur_outlast_those_seen_once(tmp_path):
    rng = random.Random(1)
    numbers = [rng.sample(range(300), 3) for _ in range(1500)]
    once = [
        pair(*(" ".join(f"{side}{n}" for n in row) for side in "st"), "0-0 1-1 2-2")
        for row in numbers
    ]
    model = trained_model(tmp_path / "model", [*once, *[pair("a b c", "x y z", "0-0 1-1 2-2")] * 9])
    kept = rules_of(shrink(model, tmp_path / "copy", least_size(model, tmp_path)))
    sources = {source for source, _ in kept}
    assert {("a", "b", "c"), ("a", "b"), ("b", "c"), ("a",)} <= sources
    assert not {tuple(one.source) for one in once} & sources


def test_a_copy_learns_and_forgets(copy):
    lines = LESSON[0], "el matou come ."
    with Model(copy) as model:
        before = [model.translate(line).text for line in lines]
        model.learn(*LESSON)
        assert model.translate(lines[0]).text == LESSON[1]
        assert "tomcat" in model.translate(lines[1]).text
        assert call_hiero("check", copy).returncode == 0
        model.forget(*LESSON)
        assert [model.translate(line).text for line in lines] == before


def test_a_copy_has_the_updates_lessons_terms_and_bans(short_model, tmp_path):
    path = shutil.copytree(short_model, tmp_path / "model")
    with Model(path) as model:
        model.learn(*LESSON)
        model.learn("el matou come .", "the tomcat eats .")
    assert call_hiero("glossary", path, "zorro", "fox").returncode == 0
    assert call_hiero("ban", path, "el", "the").returncode == 0
    copy = shrink(path, tmp_path / "copy", "10M")
    kept = rules_of(copy)
    assert kept.items() <= rules_of(path).items() and (("matou",), ("tomcat",)) in kept
    with Model(path) as whole, Model(copy) as shrunk:
        for name in ("taught_pairs", "terms", "banned_rules"):
            assert shrunk.stats()[name] == whole.stats()[name] > 0
        assert shrunk.translate("zorro").text == "fox"


def test_what_needs_the_corpus_leaves_a_copy_as_it_is(copy, example):
    before = stored_rules(copy), (copy / "lm.bin").read_bytes()
    pairs = "--source", example.source, "--target", example.target
    for arguments, message in [
        (("update", copy, *pairs), "a shrunk model has no counts"),
        (("update", copy, *pairs, "--remove"), "a shrunk model has no counts"),
        (("compact", copy, "--lm"), "no corpus"),
        (("compact", copy, "--lm-text", example.target), "no corpus"),
    ]:
        done = call_hiero(*arguments)
        assert done.returncode == 1 and message in done.stderr
    assert call_hiero("compact", copy, "--full").returncode == 0
    assert (stored_rules(copy), (copy / "lm.bin").read_bytes()) == before


def test_a_copy_shrinks_again(small, tmp_path):
    smaller = shrink(small, tmp_path / "smaller", "140K")
    assert file_size(smaller) <= 140 << 10
    assert rules_of(smaller).items() < rules_of(small).items()


def test_a_model_is_not_replaced_by_its_own_copy_or_unasked(copy, short_model):
    for arguments, message in [
        ((copy, copy, "--force"), "must lie apart"),
        ((short_model, copy), "--force"),
    ]:
        done = call_hiero("shrink", *arguments, "--size", "1M")
        assert done.returncode == 1 and message in done.stderr


def test_an_imported_model_is_refused(tmp_path):
    done = call_hiero("shrink", foreign(tmp_path / "model"), tmp_path / "copy", "--size", "1M")
    assert done.returncode == 1 and "no counts" in done.stderr
