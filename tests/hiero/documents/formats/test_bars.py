import pytest
from bitexts import read_back

from hiero.corpus.inputs import CorpusFiles
from hiero.documents.reading import read_pairs
from hiero.errors import InputError


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("chat||| cat", "expected source [|]{3} target, with spaces"),
        ("chat cat", "expected source [|]{3} target"),
        ("a ||| b ||| c", "a [|]{3} too many"),
        ("a ||| b ||| 0-0 ||| 1", "a [|]{3} too many"),
        ("a ||| b ||| 0-0", "has 3 fields"),
    ],
)
def test_bad_separators_name_the_line(tmp_path, line, message):
    with pytest.raises(InputError, match=f"pairs:2: {message}"):
        read_back(tmp_path / "pairs", f"noir ||| black\n{line}\n")


def test_empty_side_is_yielded_for_counting(tmp_path):
    assert read_back(tmp_path / "pairs", " ||| cat\nchat |||\n") == [("", "cat"), ("chat", "")]


def test_empty_alignment_field_is_a_pair_without_links(tmp_path):
    path = tmp_path / "pairs"
    path.write_text("chat ||| cat |||\nchat ||| cat |||  \nchat ||| cat ||| 0-0\n")
    pairs = read_pairs(CorpusFiles(corpora=(path,)))
    assert [pair.alignments for pair in pairs] == [("",), ("",), ("0-0",)]
