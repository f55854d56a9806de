"""Several files, folders, archives and workbooks."""

import gzip
import io
import random
import struct
import zipfile

import openpyxl
import pytest
from bitexts import as_po, as_table, as_tmx, as_xliff, read_back

from hiero.corpus.archives import UnpackingBudget, open_member
from hiero.corpus.inputs import CorpusFiles
from hiero.documents.reading import read_pairs
from hiero.errors import InputError


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    del book["Sheet"]
    book.save(data)
    return data.getvalue()


def written(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def read(*paths, languages=("es", "en")):
    report = []
    pairs = read_pairs(CorpusFiles(corpora=paths), *languages, report.append)
    targets = [pair.targets[0] for pair in pairs if pair.source and pair.targets[0]]
    return targets, [line.replace(f"{paths[0]}/", "") for line in report]


PROJECT = {
    "a.tmx.gz": gzip.compress(as_tmx([("uno", "one")]).encode()),
    "b.xlsx": workbook(terms=[("es", "en"), ("dos", "two")]),
    "README.txt": "Hello, world\nand, goodbye\n",
    "logo.png": b"\x89PNG\xff",
    "wide.csv": "1,2,3\n4,5,6\n",
    ".git/old.csv": as_table([("cero", "zero")]),
    "__MACOSX/._b.xlsx": b"\0",
    "po/app.pot": 'msgid "tres"\nmsgstr ""\n',
    "po/en.mo": b"",
    "po/en.po": as_po([("tres", "three")]) + '#, fuzzy\nmsgid "seis"\nmsgstr "sex"\n',
    "po/fr.po": 'msgid "tres"\nmsgstr "trois"\n',
}


@pytest.mark.parametrize("is_zipped", [False, True])
def test_a_project_is_read_and_reported(tmp_path, is_zipped):
    path = (
        written(tmp_path, {"p.zip": zipped(PROJECT)}) / "p.zip"
        if is_zipped
        else written(tmp_path, PROJECT)
    )
    targets, report = read(path)
    assert targets == ["one", "two", "three"]
    assert sorted(report) == [
        "Read a.tmx.gz: 1 pair",
        "Read b.xlsx[terms]: 1 pair",
        "Read po/en.po: 1 pair; left out 1 unconfirmed",
        "Skipped 2 files of other kinds: README.txt, logo.png",
        "Skipped po/app.pot: has no translations",
        "Skipped po/en.mo: is compiled from the PO file beside it",
        "Skipped po/fr.po: holds fr, not es to en",
        "Skipped wide.csv:1: has 3 columns; choose two with --columns SOURCE,TARGET",
    ]


def catalogues(folder, *languages):
    return written(folder, {f"{code}.po": f'msgid "a"\nmsgstr "{code}"\n' for code in languages})


def test_a_folder_gives_only_the_wanted_language(tmp_path):
    catalogues(tmp_path, "de", "zh_CN", "zh_TW")
    written(tmp_path, {"en_GB.po": 'msgid "Pick the color"\nmsgstr "Pick the colour"'})
    assert read(tmp_path, languages=("en", "de"))[0] == ["de"]
    assert read(tmp_path, languages=("de", "en"))[0] == ["a"]
    assert read(tmp_path, languages=("en", "zh"))[0] == ["zh_CN"]
    with pytest.raises(InputError, match="holds no en to fr pairs"):
        read(tmp_path, languages=("en", "fr"))
    with pytest.raises(InputError, match=r"into en_GB, but .* into de; choose the languages"):
        read(tmp_path, languages=(None, None))


def test_named_files_come_in_order_and_must_suit(tmp_path):
    written(tmp_path, {"a": as_xliff([("uno", "one")]), "b": as_table([("dos", "two")])})
    assert read(tmp_path / "b", tmp_path / "a")[0] == ["two", "one"]
    assert read(tmp_path / "a") == (["one"], [])
    with pytest.raises(InputError, match="a: holds es to en, not fr to en"):
        read(tmp_path / "a", tmp_path / "b", languages=("fr", "en"))


def test_damage_in_an_archive_names_the_member(tmp_path):
    with pytest.raises(InputError, match=r"a.zip/po/en.po:2: is not valid PO"):
        read_back(tmp_path / "a.zip", zipped({"../po\\en.po": 'msgid "a"\nmsgstr "b'}))


def test_a_workbook_as_people_keep_it(tmp_path):
    terms = [
        ("Glossary",),
        (),
        (None, "English", "Note", "Spanish"),
        (None, "one\ncat", "x", "un_x000D_gato", None, "stray"),
        (None, 12, None, 12.5),
        (None, "#N/A", None, "perro"),
        (None, "left"),
    ]
    data = workbook(notes=[("By", "Ana")], terms=terms, hidden=[("es", "en"), ("a", "b")])
    pairs = [("un gato", "one cat"), ("12.5", "12"), ("perro", ""), ("", "left")]
    assert read_back(tmp_path / "a.xlsx", data, ("es", "en")) == pairs
    assert read_back(tmp_path / "piped", gzip.compress(data), ("es", "en")) == pairs
    assert read_back(tmp_path / "a.xlsx", workbook(a=[(None, "uno", "one")])) == [("uno", "one")]


@pytest.mark.parametrize(("name", "size"), [("a.tmx", 2 << 30), ("xl/workbook.xml", 300 << 20)])
def test_an_archive_past_the_limit_is_refused_unread(tmp_path, name, size):
    data = bytearray(zipped({name: "x"}))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, size)
    with pytest.raises(InputError, match=r"unpacks to over (1,024|256) MiB"):
        read_back(tmp_path / "a.zip", bytes(data))


def test_a_compressed_member_counts_at_its_full_size(tmp_path):
    archive = zipfile.ZipFile(io.BytesIO(zipped({"a.gz": gzip.compress(bytes(3 << 20))})))
    member = open_member(
        archive, archive.infolist()[0], tmp_path, UnpackingBudget(tmp_path, 1 << 20)
    )
    with pytest.raises(InputError, match="unpacks to over 1 MiB"):
        member.read()


@pytest.mark.parametrize(
    "data", [PROJECT["b.xlsx"], zipped({"a.csv": "uno,one"})], ids=["xlsx", "zip"]
)
def test_damaged_archives_give_a_one_line_error(tmp_path, data):
    rng, refused = random.Random(1), 0
    for _ in range(60):
        damaged = bytearray(data)
        damaged[rng.randrange(4, len(data))] ^= 1 << rng.randrange(8)
        try:
            read_back(tmp_path / "a.zip", bytes(damaged))
        except InputError as error:
            assert str(error).startswith(str(tmp_path)) and "\n" not in str(error)
            refused += 1
    assert 10 < refused < 60
