import pytest

from hiero.corpus.links import parse_links
from hiero.errors import InputError
from hiero.pairs import format_links


def test_links_are_sorted_and_distinct():
    links = parse_links(" 1-0\t0-2 1-0\r", 2, 3)
    assert links == ((0, 2), (1, 0))
    assert format_links(links) == "0-2 1-0"
    assert parse_links("  ", 2, 3) == ()


def test_point_out_of_range_gives_the_point_and_both_lengths():
    with pytest.raises(InputError, match=r"0-1 is out of range.*source has 2 .*target has 1"):
        parse_links("0-0 0-1", 2, 1)


@pytest.mark.parametrize("text", ["-1-0", "0--1", "0", "a-b", "0-0-0", "٠-٠", "9" * 5000 + "-0"])
def test_malformed_points(text):
    with pytest.raises(InputError, match="not two positions"):
        parse_links(text, 2, 2)
