import pytest

from hiero.search.examples import Example
from hiero.search.templates import templates

LINKS = (0, 0), (1, 3), (2, 1), (3, 1), (4, 2)
STORED = Example(tuple("abcde"), ("A", "CD", "E", "B", "!"), LINKS, 0.8, False)


@pytest.mark.parametrize(
    ("sentence", "gaps", "target"),
    [
        ("axcde", [(1, 2)], ["A", "CD", "E", 0, "!"]),
        ("axycde", [(1, 3)], ["A", "CD", "E", 0, "!"]),
        ("acde", [], ["A", "CD", "E", "!"]),
        # A compound is translated again as a whole, and an added word with the one after it.
        ("abcxe", [(2, 4)], ["A", 0, "E", "B", "!"]),
        ("abcdxe", [(4, 6)], ["A", "CD", 0, "B", "!"]),
        ("xbcdy", [(0, 1), (4, 5)], [0, "CD", 1, "B", "!"]),
    ],
)
def test_a_gap_stands_for_each_difference(sentence, gaps, target):
    (found,) = templates(tuple(sentence), [STORED])
    assert (found.gaps, found.target) == (gaps, target)
    for source, place in found.links:
        assert sentence[source].upper() in target[place]


def test_there_is_none_where_a_replaced_word_has_no_place_in_the_target():
    assert templates(tuple("axcde"), [STORED._replace(links=((0, 0), (4, 2)))]) == []
