"""Alignments of stems, and of pairs without their punctuation."""

import random

import pytest
from commands import call_hiero
from grammars import trained_model
from synthetic.aligning import made_up_pairs, read_links, write_corpus, write_links
from training import run, stored_pairs, stored_rules, write_files

from hiero import Model
from hiero.alignment.aligner import Aligner
from hiero.alignment.methods import plan_alignments, problem_with
from hiero.alignment.pooling import build_aligner
from hiero.alignment.stems import LANGUAGES, stemmer
from hiero.alignment.views import View
from hiero.resources import Resources

NINE = ("hmm", "prefix", "punctuation", "stem-de-en")
SOURCE, TARGET = ("„", "Katzen", "“", "laufen", "5", "!"), ("cats", ",", "running", "$", "...")


@pytest.mark.parametrize(
    ("name", "source", "target"),
    [
        ("word", "„ Katzen “ laufen 5 !", "cats , running $ ..."),
        ("word_bare-source", "Katzen laufen 5", "cats , running $ ..."),
        ("stem-de-en_bare-both", "katz lauf 5", "cat run $"),
        ("stem-ja-en", "„ Katzen “ laufen 5 !", "cat , run $ ..."),
    ],
)
def test_what_each_view_sees(name, source, target):
    seen = View.parse(name).of(SOURCE, TARGET)
    assert (" ".join(seen.source), " ".join(seen.target)) == (source, target)
    assert View.parse(name).name == name


def test_links_go_there_and_back_without_those_of_punctuation():
    seen = View("word", "both").of(SOURCE, TARGET)
    narrow = seen.narrow(((1, 0), (3, 1), (3, 2), (5, 4)))
    assert (narrow, seen.widen(narrow)) == (((0, 0), (1, 1)), ((1, 0), (3, 2)))


def test_a_side_of_punctuation_alone_keeps_it():
    seen = View("word", "both").of(("?", "!"), ("what", "?"))
    assert (seen.source, seen.target) == (("?", "!"), ("what",))


@pytest.mark.parametrize("language", LANGUAGES)
def test_any_word_has_a_stem_that_earlier_words_do_not_change(language):
    rng = random.Random(1)
    letters = "aeinrstyäéßİ'’-1ыиуялتنوهاَـ\ue000語"
    words = ["".join(rng.choices(letters, k=rng.randint(1, 7))) for _ in range(300)]
    stems = list(map(stemmer(language), words))
    assert all(stem and " " not in stem for stem in stems)
    assert list(map(stemmer(language), reversed(words))) == stems[::-1]


def test_the_papers_three_forms_and_three_corpora_give_nine_alignments():
    assert len(set(plan_alignments(NINE))) == 9
    assert plan_alignments(["punctuation"]) == [None, View("word", "source"), View("word", "both")]


@pytest.mark.parametrize(
    ("method", "problem"),
    [
        ("stem", "stem-XX-YY"),
        ("word", "one or more of"),
        ("stem-de-en_bare-both", "one or more of"),
        ("stem-ja-zh", "neither language has a stemmer; these do: ar, da"),
    ],
)
def test_a_wrong_method_is_explained(method, problem):
    assert problem in problem_with([method])


def test_a_new_pair_is_aligned_in_each_view_as_the_corpus_was(tmp_path):
    pairs = [
        ((",", *s, "!"), (*t, "!"), (*((i + 1, j) for i, j in links), (len(s) + 1, len(t))))
        for s, t, links in made_up_pairs(200)
    ]
    corpus, links = write_corpus(tmp_path, pairs), tmp_path / "first"
    write_links(links, [pair[2] for pair in pairs])
    build_aligner(corpus, links, NINE, tmp_path / "aligner", Resources(), tmp_path)
    trained = zip(*(read_links(tmp_path / f"links-{n}") for n in range(9)), strict=True)
    aligner = Aligner(tmp_path / "aligner")
    for (source, target, whole), found in zip(pairs[:20], trained, strict=False):
        assert found == (whole,) * 3 + (whole[:-1],) * 6 == aligner.align(source, target)


def test_stems_know_new_inflections(tmp_path):
    pairs = [((s,), (t,), ((0, 0),)) for s, t in [("tag", "day"), ("eis", "ice")] * 20]
    links = write_links(tmp_path / "links", [pair[2] for pair in pairs])
    methods = "prefix", "stem-de-en"
    build_aligner(write_corpus(tmp_path, pairs), links, methods, tmp_path / "aligner", Resources())
    by_prefix, by_stem = Aligner(tmp_path / "aligner").align(["tage", "eises"], ["ices", "days"])
    assert (by_prefix, by_stem) == (((0, 0), (1, 1)), ((0, 1), (1, 0)))


def test_an_update_and_a_lesson_equal_a_rebuild(tmp_path):
    files = write_files(tmp_path, "der hund .\ndie katze .\n", "the dog .\nthe cat .\n")
    run(tmp_path / "model", files, align_with=NINE)
    more = write_files(tmp_path, "die hunde , ja .\n", "the dogs , yes .\n")
    arguments = "--source", more.source, "--target", more.targets[0]
    assert call_hiero("update", tmp_path / "model", *arguments).returncode == 0
    with Model(tmp_path / "model") as model:
        model.learn("nein , katzen !", "no , cats !")
    pairs = stored_pairs(tmp_path / "model")
    assert [len(pair.alignments) for pair in pairs] == [9] * 4
    trained_model(tmp_path / "rebuilt", pairs)
    updated, rebuilt = (stored_rules(tmp_path / name) for name in ("model", "rebuilt"))
    assert sorted(updated, key=repr) == sorted(rebuilt, key=repr)
