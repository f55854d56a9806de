import pytest

from hiero.corpus.inputs import CorpusFiles, TextPair
from hiero.documents.reading import read_pairs, read_scored
from hiero.errors import InputError


@pytest.fixture
def write(tmp_path):
    def write_file(name, text):
        (tmp_path / name).write_bytes(text.encode())
        return tmp_path / name

    return write_file


def test_references_and_alignments_travel_with_their_pair(write):
    source = write("f", "a\n\nb\n")
    targets = (write("e1", "x\n\ny\n"), write("e2", "X\n\nY\n"))
    assert list(read_pairs(CorpusFiles(source, targets, (write("links", "0-0\n\n\n"),)))) == [
        TextPair("a", ("x", "X"), ("0-0",), f"{source}:1"),
        TextPair("", ("", ""), ("",), f"{source}:2"),
        TextPair("b", ("y", "Y"), ("",), f"{source}:3"),
    ]


@pytest.mark.parametrize("ends", [("\n\n \n", ""), ("", "\n\n"), ("\n\n", "\n\n\n")])
def test_blank_lines_at_the_end_are_harmless(write, ends):
    files = CorpusFiles(write("f", "a" + ends[0]), (write("e", "x" + ends[1]),))
    assert [(pair.source, pair.targets) for pair in read_pairs(files)] == [("a", ("x",))]


@pytest.mark.parametrize(
    ("source", "target", "links", "message"),
    [
        ("a\nb\n", "x\n", "\n\n", "f has 2 lines but .*e has 1 line$"),
        ("a\n", "x\n\n\ny\n", "\n", "f has 1 line but .*e has 4 lines"),
        ("a\nb\n", "x\ny\n", "0-0\n", "f has 2 lines but .*links has 1 line"),
        ("a\n", "x\n", "0-0\n0-0\n", "f has 1 line but .*links has 2 lines"),
    ],
)
def test_unequal_line_counts_give_both(write, source, target, links, message):
    files = CorpusFiles(write("f", source), (write("e", target),), (write("links", links),))
    with pytest.raises(InputError, match=message):
        list(read_pairs(files))


def test_one_file_takes_alignments_too(write):
    corpus = write("both.tsv", "source\ttarget\na\tx\nb\ty\n")
    files = CorpusFiles(corpora=(corpus,), alignments=(write("links", "0-0\n\n"),))
    assert [pair.alignments for pair in read_pairs(files)] == [("0-0",), ("",)]
    with pytest.raises(InputError, match=r"tsv has 2 pairs but .*links has 1 line"):
        list(read_pairs(CorpusFiles(corpora=(corpus,), alignments=(write("links", "0-0\n"),))))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("plain", "one,\ttwo\nthree\n\n"),
        ("a.csv", 'es,en\nuno,"one,\ttwo"\ntres,three\n'),
        ("bars", "uno ||| one, two\ntres ||| three\n"),
        ("pipe", 'msgid "uno"\nmsgstr "one, two"\n\nmsgid "tres"\nmsgstr "three"\n'),
    ],
)
def test_references_come_from_any_kind_of_file(write, name, text):
    rows = read_scored([write("output", "one\n\n")], [write(name, text)])
    assert [(hyp, ref.replace("\t", " ")) for (hyp,), (ref,) in rows] == [
        ("one", "one, two"),
        ("", "three"),
    ]
