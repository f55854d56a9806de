import random

import pytest
from synthetic.aligning import agreement, made_up_pairs, read_links, write_corpus, write_links

from hiero.alignment import sampling, training
from hiero.alignment.aligner import Aligner
from hiero.alignment.pooling import build_aligner
from hiero.resources import Resources


def align(folder, pairs, **resources):
    corpus = write_corpus(folder, pairs)
    training.align_corpus(corpus, folder / "links", Resources(temp_dir=folder, **resources))
    return read_links(folder / "links")


def test_finds_the_true_links_and_leaves_no_noise(tmp_path, capfd):
    pairs = list(made_up_pairs(200))
    found = align(tmp_path, pairs)
    assert agreement(found, [links for _, _, links in pairs]) > 0.98
    assert sorted(path.name for path in tmp_path.iterdir()) == ["links", "words"]
    assert capfd.readouterr() == ("", "")


def test_three_lines_align(tmp_path):
    lines = [("le chat", "the cat"), ("le chien", "the dog"), ("un chat", "a cat")]
    found = align(tmp_path, [(a.split(" "), b.split(" ")) for a, b in lines])
    assert found == [((0, 0), (1, 1))] * 3


def test_one_pair_of_one_word_is_linked(tmp_path):
    assert align(tmp_path, [(["chat"], ["cat"])]) == [((0, 0),)]


def test_no_spelling_is_special(tmp_path):
    odd = ["NULL", "UNKNOWN_WORD", "<UNUSED_WORD>", "<s>", "a\0b", "\u00a0", "a\u2028b", "|||"]
    pairs = list(made_up_pairs(100, vocabulary=len(odd)))
    renamed = [[[odd[int(word[1:])] for word in side] for side in pair[:2]] for pair in pairs]
    assert align(tmp_path, renamed) == align(tmp_path, pairs)


def test_the_longest_pairs_align(tmp_path):
    words = [f"w{number}" for number in range(100)]
    pairs = [(words, words), (words, ["one"]), (["one"], words)]
    corpus = write_corpus(tmp_path, pairs)
    training.align_corpus(corpus, tmp_path / "links", Resources())
    build_aligner(corpus, tmp_path / "links", ["hmm"], tmp_path / "kept", Resources())
    for (source, target), links in zip(pairs, read_links(tmp_path / "links"), strict=True):
        assert all(i < len(source) and j < len(target) for i, j in links)
    new = [f"n{number}" for number in range(100)]
    assert Aligner(tmp_path / "kept").align(new, new) == (tuple((n, n) for n in range(100)),)


def test_links_depend_on_neither_chunks_nor_workers(tmp_path, monkeypatch):
    pairs = [(source, target[::2]) for source, target, _ in made_up_pairs(300, vocabulary=400)]
    found = align(tmp_path, pairs)
    monkeypatch.setattr(sampling, "_CHUNK_BYTES", 500)
    monkeypatch.setattr(sampling, "_FEWEST_CELLS", 50)
    assert align(tmp_path, pairs, memory=1) == found
    assert align(tmp_path, pairs, workers=2) == found


def test_a_corpus_that_outgrows_its_counts_still_aligns(tmp_path, monkeypatch):
    monkeypatch.setattr(sampling, "_MIN_COUNT_BYTES", 60_000)
    pairs = list(made_up_pairs(1500, vocabulary=80))
    assert agreement(align(tmp_path, pairs, memory=1), [links for _, _, links in pairs]) > 0.8


def test_long_pairs_of_new_words_do_not_upset_the_others(tmp_path):
    long = [f"w{number}" for number in range(100)]
    pairs = list(made_up_pairs(100))
    found = align(tmp_path, [(long, long), (long, ["one"]), (["one"], long), *pairs])
    assert found[0] == tuple((n, n) for n in range(100))
    assert agreement(found[3:], [links for _, _, links in pairs]) > 0.98


def test_a_form_seen_once_is_linked_as_its_other_inflections_are(tmp_path):
    rng = random.Random(0)
    meanings = [rng.sample(range(20), 3) for _ in range(200)]
    pairs = [([f"s{n:03}" for n in m], [f"t{n:03}" for n in rng.sample(m, 3)]) for m in meanings]
    rare = (["s001a", "s002a", "s003a"], ["t001z", "t003z", "t002z"])
    assert align(tmp_path, [rare, *pairs])[0] == ((0, 0), (1, 2), (2, 1))


@pytest.mark.parametrize("method", ["hmm", "prefix"])
def test_aligning_again_mends_a_link_that_the_other_pairs_contradict(tmp_path, method):
    pairs = list(made_up_pairs(100))
    truth = [links for _, _, links in pairs]
    corpus = write_corpus(tmp_path, pairs)
    links = write_links(tmp_path / "links", [((0, 1), (1, 0)), *truth[1:]])
    build_aligner(corpus, links, [method], tmp_path / "kept", Resources(), tmp_path)
    assert read_links(tmp_path / "links-0") == truth


@pytest.mark.parametrize(
    "lines",
    [
        [("avocat", "lawyer")] * 100 + [("avocat", "avocado")],
        [(f"mot{n}", f"word{n}") for n in range(40)],
        [("avocat", "lawyer")] * 100 + [(f"mot{n}", f"word{n}") for n in range(40)],
        [(f"le mot{n} .", f"the word{n} .") for n in range(40)] * 3,
        [(f"a{n % 5} b{n % 7}", f"x{n % 5} y{n % 7}") for n in range(35)],
    ],
)
def test_word_lists_and_repetitive_corpora_align_word_for_word(tmp_path, lines):
    pairs = [(a.split(" "), b.split(" ")) for a, b in lines]
    straight = [tuple((n, n) for n in range(len(source))) for source, _ in pairs]
    assert align(tmp_path, pairs) == straight
