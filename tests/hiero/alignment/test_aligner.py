import shutil

import pytest
from synthetic.aligning import agreement, made_up_pairs, write_corpus, write_links

from hiero.alignment.aligner import Aligner
from hiero.alignment.pooling import build_aligner
from hiero.corpus.lines import split_words
from hiero.corpus.links import parse_links
from hiero.corpus.parallel import read_parallel
from hiero.errors import ModelError
from hiero.resources import Resources

STRAIGHT = ((0, 0), (1, 1))
PETS = [
    (("le", "chat"), ("the", "cat"), STRAIGHT),
    (("le", "chien"), ("the", "dog"), STRAIGHT),
    (("un", "chat"), ("a", "cat"), STRAIGHT),
]


def learn(folder, pairs, methods=("eflomal",)):
    links = write_links(folder / "links", [pair[2] for pair in pairs])
    build_aligner(write_corpus(folder, pairs), links, methods, folder / "aligner", Resources())
    return Aligner(folder / "aligner")


def align(aligner, source, target):
    return aligner.align(split_words(source), split_words(target))


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("le matou", "the tomcat", STRAIGHT),
        ("le matou", "the cat", STRAIGHT),
        ("Le chat", "THE tomcat", STRAIGHT),
        ("matou", "tomcat", ((0, 0),)),
        ("x y z", "p q r", ((0, 0), (1, 1), (2, 2))),
        ("Tom 42", "42 Tom", ((0, 1), (1, 0))),
        ("", "cat", ()),
    ],
)
def test_new_words_align_after_three_pairs(tmp_path, source, target, expected):
    assert align(learn(tmp_path, PETS), source, target) == (expected,)


def test_new_words_follow_the_corpus_s_word_order(tmp_path):
    aligner = learn(tmp_path, list(made_up_pairs(200)))
    assert align(aligner, "s001 new s002 s003", "t001 t003 fresh t002") == (
        ((0, 0), (1, 2), (2, 3), (3, 1)),
    )


def test_prefixes_know_new_inflections(tmp_path):
    aligner = learn(tmp_path, list(made_up_pairs(200)), ("eflomal", "hmm", "prefix"))
    by_word, by_prefix = align(aligner, "s001a s002a", "t002b t001b")
    assert (by_word, by_prefix) == (STRAIGHT, ((0, 1), (1, 0)))


def test_a_corpus_without_links_still_gives_an_aligner(tmp_path):
    aligner = learn(tmp_path, [(source, target, ()) for source, target, _ in PETS])
    assert align(aligner, "le chat", "the cat") == ((),)


def test_the_folder_moves_and_is_only_read(tmp_path):
    learn(tmp_path, PETS)
    moved = shutil.move(tmp_path / "aligner", tmp_path / "else where")
    before = {path: path.read_bytes() for path in moved.iterdir()}
    for path in (*before, moved):
        path.chmod(0o500)
    assert align(Aligner(moved), "le matou", "the tomcat") == (STRAIGHT,)
    assert {path: path.read_bytes() for path in moved.iterdir()} == before
    moved.chmod(0o700)


@pytest.mark.parametrize("name", ["forms.json", "word.links.npy", "word.jumps.npy"])
@pytest.mark.parametrize("kept", [None, 0, 5, -3])
def test_damage_is_named(tmp_path, name, kept):
    aligner = learn(tmp_path, PETS)
    path = tmp_path / "aligner" / name
    if kept is None:
        path.unlink()
    else:
        path.write_bytes(path.read_bytes()[:kept])
    with pytest.raises(ModelError, match="aligner is missing or damaged"):
        align(aligner, "le", "the")


def test_real_pairs_align_as_eflomal_does_and_new_words_find_each_other(tmp_path, data_dir):
    paths = [data_dir / "tanaka" / f"train.{end}" for end in ("ja", "en", "ja-en.align")]
    pairs = []
    for source, target, links in read_parallel(paths):
        words = split_words(source), split_words(target)
        pairs.append((*words, parse_links(links, *map(len, words))))
        if len(pairs) == 10_200:
            break
    aligner = learn(tmp_path, pairs[200:])
    found = [aligner.align(source, target)[0] for source, target, _ in pairs[:200]]
    assert agreement(found, [links for _, _, links in pairs[:200]]) > 0.8
    (links,) = align(aligner, "これ は カピバラ で す 。", "this is a capybara .")
    assert [link for link in links if link[0] == 2 or link[1] == 3] == [(2, 3)]
