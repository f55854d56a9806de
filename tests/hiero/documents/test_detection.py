import gzip
import random
import unicodedata

import pytest
from bitexts import WRITERS, read_back

from hiero.errors import InputError

PAIRS = [
    ("El niño, al fin; duerme.", "The child sleeps, at last."),
    ('"Sí", dijo <él> & yo', '"Yes," he & I said'),
    ("C:\\nuevo | l'eau", "C:\\new | &amp;"),
]
ENCODERS = {
    "clean": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\r\n", "\n").replace("\n", "\r\n").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no final line end": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: (text + "\n \n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}
kinds = pytest.mark.parametrize("kind", WRITERS)


@kinds
@pytest.mark.parametrize("saved_as", ENCODERS)
def test_every_kind_however_saved_or_named(tmp_path, kind, saved_as):
    data = ENCODERS[saved_as](WRITERS[kind](PAIRS))
    assert read_back(tmp_path / f"my pairs.{kind}", data, ("es", "en")) == PAIRS
    assert read_back(tmp_path / "63", data) == PAIRS


@kinds
def test_legacy_encoding_needs_its_flag(tmp_path, kind):
    path, data = tmp_path / f"a.{kind}", WRITERS[kind](PAIRS).encode("cp1252")
    assert read_back(path, data, encoding="cp1252") == PAIRS
    with pytest.raises(InputError, match=r":\d+: invalid UTF-8.*--encoding"):
        read_back(path, data)


@pytest.mark.parametrize("kind", ["tmx", "po"])
def test_declared_encoding_is_used(tmp_path, kind):
    data = WRITERS[kind]([("猫", "cat")]).replace("UTF-8", "Shift_JIS").encode("shift_jis")
    assert read_back(tmp_path / f"a.{kind}", data) == [("猫", "cat")]


@kinds
def test_random_text_round_trips(tmp_path, kind):
    rng = random.Random(2)
    pieces = [*"ab,;\"'\\<&#é猫", "x y", "x\u2028y", "x\u00a0y"]

    def sentence():
        return "w" + "".join(rng.choices(pieces, k=rng.randrange(8)))

    pairs = [(sentence(), sentence()) for _ in range(300)]
    assert read_back(tmp_path / f"a.{kind}", WRITERS[kind](pairs)) == pairs


@kinds
def test_damage_gives_pairs_or_a_one_line_error(tmp_path, kind):
    rng = random.Random(3)
    outcomes = set()
    for _ in range(60):
        data = bytearray(WRITERS[kind](PAIRS).encode())
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(data))
            data[start : start + rng.randrange(9)] = bytes(rng.choices(b'"<>\n\t\0,[#|', k=2))
        try:
            read_back(tmp_path / f"a.{kind}", bytes(data))
            outcomes.add("read")
        except InputError as error:
            assert str(error).startswith(str(tmp_path)) and "\n" not in str(error)
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def test_an_old_workbook_is_refused_with_advice(tmp_path):
    with pytest.raises(InputError, match=r"save it as \.xlsx or CSV"):
        read_back(tmp_path / "a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
