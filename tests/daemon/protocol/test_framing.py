import random

import pytest

from hiero.daemon.protocol.framing import LineBuffer
from hiero.daemon.protocol.limits import MAX_LINE_BYTES

BOM = b"\xef\xbb\xbf"


def lines_of(chunks):
    buffer, lines = LineBuffer(), []
    for chunk in chunks:
        buffer.feed(chunk)
        lines += iter(buffer.next_line, None)
    buffer.end()
    return lines + list(iter(buffer.next_line, None))


@pytest.mark.parametrize(
    ("data", "lines"),
    [
        (b"", []),
        (BOM, []),
        (b"chat\n\nnoir\n", [b"chat", b"", b"noir"]),
        (b"chat\n \t\nnoir", [b"chat", b" \t", b"noir"]),
        (b"le\rchat\r\n", [b"le\rchat"]),
        (BOM + b"a\n" + BOM + b"b\n", [b"a", b"b"]),
        ("le\u2028chat\x85\v\f\0\n".encode(), ["le\u2028chat\x85\v\f\0".encode()]),
    ],
)
def test_only_lf_ends_a_line(data, lines):
    assert lines_of([data]) == lines


def test_lines_do_not_depend_on_how_the_bytes_arrive():
    rng = random.Random(1)
    for _ in range(300):
        data = b"".join(rng.choices([b"a", b"\n", b"\r", BOM, b"\xff"], k=30)) + b"\n"
        cuts = sorted(rng.choices(range(len(data)), k=8))
        chunks = [data[a:b] for a, b in zip([0, *cuts], [*cuts, len(data)], strict=True)]
        expected = [line.removeprefix(BOM).removesuffix(b"\r") for line in data.split(b"\n")[:-1]]
        assert lines_of(chunks) == expected


def test_the_longest_line_is_whole_with_a_byte_order_mark_and_a_carriage_return():
    line = b"a" * MAX_LINE_BYTES
    assert lines_of([BOM, line, b"\r", b"\nb"]) == [line, b"b"]


def test_an_endless_line_is_given_once_and_early_and_is_not_kept():
    buffer, lengths = LineBuffer(), []
    for _ in range(100):
        buffer.feed(b"a" * 100_000)
        lengths += map(len, iter(buffer.next_line, None))
        assert len(buffer) <= MAX_LINE_BYTES + 4
    assert lengths == [1_100_000]
    buffer.feed(b"a\nnext\n")
    assert list(iter(buffer.next_line, None)) == [b"next"]


def test_input_that_is_broken_off_loses_only_its_unfinished_line():
    buffer = LineBuffer()
    buffer.feed(b"whole\nha")
    buffer.cut()
    buffer.feed(b"lf\n")
    buffer.end()
    assert list(iter(buffer.next_line, None)) == [b"whole"]
