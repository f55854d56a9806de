import click
import pytest

from hiero.tools.options.resources import Size


@pytest.mark.parametrize(
    ("text", "size"),
    [("0", 0), ("4096", 4096), ("512k", 512 << 10), ("64 MB", 64 << 20), ("1.5GiB", 3 << 29)],
)
def test_sizes(text, size):
    assert Size().convert(text, None, None) == size


@pytest.mark.parametrize("text", ["", "G", "-1M", "1X", "1e9", "nan", "１G", "9" * 400])
def test_what_is_no_size(text):
    with pytest.raises(click.BadParameter, match="not a size"):
        Size().convert(text, None, None)
