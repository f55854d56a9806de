import bz2
import gzip
import lzma
import os
import random
import threading
import unicodedata

import pytest
import zstandard

from hiero.corpus.lines import MAX_LINE_CHARACTERS, open_binary, read_lines, split_words
from hiero.errors import InputError

TEXT = "el niño\n\ncafé €\n"
LINES = ["el niño", "", "café €"]
COMPRESSORS = {
    ".gz": gzip.compress,
    ".xz": lzma.compress,
    ".bz2": bz2.compress,
    ".zst": zstandard.ZstdCompressor(write_checksum=True).compress,
}


@pytest.fixture
def lines_of(tmp_path):
    def read(data, encoding=None, name="my text.txt"):
        (tmp_path / name).write_bytes(data)
        return list(read_lines(tmp_path / name, encoding))

    return read


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("le\rchat\r\n", ("le", "chat")),
        (" \t\n", ()),
        ("\ufeffchat", ("chat",)),
        ("10 \u00a0 km", ("10", "\u00a0", "km")),
        ("黒\u3000猫 だ", ("黒\u3000猫", "だ")),
        ("le\u2028chat\x85 a\x1cb", ("le\u2028chat\x85", "a\x1cb")),
        ("cafe\u0301", ("café",)),
    ],
)
def test_words_split_at_ascii_space_only(line, words):
    assert split_words(line) == words


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        *(TEXT.encode(name) for name in ("utf-16-le", "utf-16-be")),
        ("\ufeff" + TEXT).encode("utf-16-be"),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.replace("\n", "\n\ufeff").encode(),
        TEXT.rstrip().encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
    ],
)
def test_every_way_of_saving_gives_the_same_lines(lines_of, data):
    assert lines_of(data) == LINES


def test_only_line_feed_ends_a_line(lines_of):
    assert lines_of("le\rchat\r\na\u2028b\x85c\x0cd\n".encode()) == [
        "le\rchat",
        "a\u2028b\x85c\x0cd",
    ]


def test_invalid_utf8_gives_its_line_and_the_remedy(lines_of):
    with pytest.raises(InputError, match=r"txt:40001: invalid UTF-8 \(byte 0xe9\).*--encoding"):
        lines_of(b"chat\n" * 40000 + b"caf\xe9\n")


@pytest.mark.parametrize("saved_as", ["cp1252", "utf-8", "utf-16"])
def test_encoding_option_leaves_unicode_files_alone(lines_of, saved_as):
    assert lines_of(TEXT.encode(saved_as), "cp1252") == LINES


def test_unmarked_utf16_is_read_when_named(lines_of):
    assert lines_of("黒猫\n".encode("utf-16-le"), "utf-16") == ["黒猫"]


@pytest.mark.parametrize("name", ["klingon", "hex", "rot13"])
def test_unknown_encoding(lines_of, name):
    with pytest.raises(InputError, match="not the name of a text encoding"):
        lines_of(b"a\n", name)


def test_file_that_ends_inside_a_character(lines_of):
    with pytest.raises(InputError, match=":2: invalid UTF-8"):
        lines_of("a\n猫".encode()[:-1])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_lines_and_characters_may_cross_chunks(lines_of, encoding):
    rng = random.Random(1)
    lines = ["".join(rng.choices("aé猫😀 ", k=rng.choice([0, 3, 50_000]))) + "x" for _ in range(12)]
    assert lines_of("\r\n".join(lines).encode(encoding)) == lines


@pytest.mark.parametrize("suffix", COMPRESSORS)
def test_compressed_files(lines_of, suffix):
    data = COMPRESSORS[suffix](TEXT.encode("utf-16"))
    assert lines_of(data, name="a" + suffix) == lines_of(data, name="no suffix") == LINES
    assert lines_of(COMPRESSORS[suffix](TEXT.encode()) * 2, name="a" + suffix) == LINES * 2


@pytest.mark.parametrize("suffix", COMPRESSORS)
def test_truncated_and_damaged_files_are_errors(lines_of, suffix):
    data = COMPRESSORS[suffix]("".join(f"{n}\n" for n in range(500)).encode())
    middle = len(data) // 2
    damaged = data[:middle] + bytes([data[middle] ^ 0x55]) + data[middle + 1 :]
    for bad in (b"", b"plain\n", data[:12], data[:middle], data[:-1], damaged):
        with pytest.raises(InputError, match=f"a{suffix}: .*(truncated|damaged)"):
            lines_of(bad, name="a" + suffix)


def test_missing_file_and_folder_fail_on_opening(tmp_path):
    with pytest.raises(InputError, match="absent: No such file"):
        open_binary(tmp_path / "absent")
    with pytest.raises(InputError, match="is a folder"):
        open_binary(tmp_path)


def test_compressed_pipe(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    writer = threading.Thread(target=pipe.write_bytes, args=(gzip.compress(TEXT.encode()),))
    writer.start()
    assert list(read_lines(pipe)) == LINES
    writer.join()


def test_endless_line_is_refused(lines_of):
    with pytest.raises(InputError, match=":2: the line is over"):
        lines_of(b"a\n" + b"b" * (MAX_LINE_CHARACTERS + 1))
