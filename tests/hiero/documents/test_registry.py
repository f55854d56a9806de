from collections import Counter

from hiero.documents.registry import FILLABLE, FORMATS, READABLE, labels


def test_no_two_formats_share_a_name_or_a_suffix():
    uses = Counter(key for one in FORMATS for key in (one.name, *one.suffixes))
    assert set(uses.values()) == {1}


def test_every_format_can_be_read_or_filled():
    assert {*READABLE, *FILLABLE} == set(FORMATS)


def test_labels_make_a_list_for_a_message():
    first, second, third = (one.label for one in FORMATS[:3])
    assert labels(FORMATS[:1]) == first
    assert labels(FORMATS[:3], "and") == f"{first}, {second} and {third}"
