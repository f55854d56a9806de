import pytest
from aligning import agreement, made_up_pairs, read_links, write_corpus, write_links

from hiero.alignment import passes, training
from hiero.alignment.aligner import Aligner
from hiero.resources import Resources


def align(folder, pairs, **resources):
    corpus = write_corpus(folder, pairs)
    seen = training.align_corpus(corpus, folder / "links", Resources(temp_dir=folder, **resources))
    return read_links(folder / "links"), seen


def test_finds_the_true_links_and_leaves_no_noise(tmp_path, capfd):
    pairs = list(made_up_pairs(200))
    found, seen = align(tmp_path, pairs)
    assert seen == 200
    assert agreement(found, [links for _, _, links in pairs]) > 0.98
    assert sorted(path.name for path in tmp_path.iterdir()) == ["links", "words"]
    assert capfd.readouterr() == ("", "")


def test_three_lines_align(tmp_path):
    lines = [("le chat", "the cat"), ("le chien", "the dog"), ("un chat", "a cat")]
    found, _ = align(tmp_path, [(a.split(" "), b.split(" ")) for a, b in lines])
    assert found == [((0, 0), (1, 1))] * 3


def test_one_pair_of_one_word_is_linked(tmp_path):
    assert align(tmp_path, [(["chat"], ["cat"])])[0] == [((0, 0),)]


def test_no_spelling_is_special(tmp_path):
    odd = ["NULL", "UNKNOWN_WORD", "<UNUSED_WORD>", "<s>", "a\0b", "\u00a0", "a\u2028b", "|||"]
    pairs = list(made_up_pairs(100, vocabulary=len(odd)))
    renamed = [[[odd[int(word[1:])] for word in side] for side in pair[:2]] for pair in pairs]
    assert align(tmp_path, renamed)[0] == align(tmp_path, pairs)[0]


def test_the_longest_pairs_align(tmp_path):
    words = [f"w{number}" for number in range(100)]
    pairs = [(words, words), (words, ["one"]), (["one"], words)]
    corpus = write_corpus(tmp_path, pairs)
    training.align_corpus(corpus, tmp_path / "links", Resources())
    training.build_aligner(corpus, tmp_path / "links", ["hmm"], tmp_path / "kept", Resources())
    for (source, target), links in zip(pairs, read_links(tmp_path / "links"), strict=True):
        assert all(i < len(source) and j < len(target) for i, j in links)
    new = [f"n{number}" for number in range(100)]
    assert Aligner(tmp_path / "kept").align(new, new) == (tuple((n, n) for n in range(100)),)


def test_a_large_corpus_is_aligned_from_a_sample_the_same_by_any_workers(tmp_path, monkeypatch):
    monkeypatch.setattr(training, "MAX_SAMPLE_WORK", 15_000)
    monkeypatch.setattr(passes, "_CHUNK_PAIRS", 300)
    pairs = list(made_up_pairs(1000, vocabulary=60))
    found, seen = align(tmp_path, pairs)
    assert 100 < seen < 200
    assert agreement(found, [links for _, _, links in pairs]) > 0.98
    assert align(tmp_path, pairs, workers=2) == (found, seen)


@pytest.mark.parametrize("method", ["hmm", "prefix"])
def test_aligning_again_mends_a_link_that_the_other_pairs_contradict(tmp_path, method):
    pairs = list(made_up_pairs(100))
    truth = [links for _, _, links in pairs]
    corpus = write_corpus(tmp_path, pairs)
    links = write_links(tmp_path / "links", [((0, 1), (1, 0)), *truth[1:]])
    training.build_aligner(corpus, links, [method], tmp_path / "kept", Resources())
    training.align_again(corpus, links, method, tmp_path / "kept", tmp_path / "again", Resources())
    assert read_links(tmp_path / "again") == truth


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
    assert align(tmp_path, pairs)[0] == straight
