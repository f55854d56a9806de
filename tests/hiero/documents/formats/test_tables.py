import pytest
from bitexts import read_back
from commands import call_hiero

from hiero.errors import InputError

PAIRS = [("sí, claro", "yes, sure"), ("es", "is")]
BODY = "sí, claro;yes, sure\nes;is\n"


@pytest.mark.parametrize("languages", [(), ("es", "en")])
@pytest.mark.parametrize(
    "top",
    [
        "",
        "sep=;\n",
        "source;target\n",
        "Source text;Translation\n",
        "es-ES;en_GB\n",
        "Spanish;English (UK)\n",
        "Español;Inglés\n",
        "My pairs\n\nes;en\n",
        "My pairs;\n;\nes;en\n",
        "Exported;May\n\nes;en\n",
        "My pairs\n",
    ],
)
def test_headers_and_titles_are_not_pairs(tmp_path, top, languages):
    assert read_back(tmp_path / "a.csv", top + BODY + ";\n", languages) == PAIRS


@pytest.mark.parametrize(
    ("text", "languages", "columns"),
    [
        ("en,es\ncat,gato\n", ("es", "en"), None),
        ("target,source\ncat,gato\n", (), None),
        ("id,es,en,note\n1,gato,cat\n", (), None),
        ("fr,en,es\nchat,cat,gato\n", ("es", "en"), None),
        ("n,Theirs,Ours\n1,cat,gato\n", (), ("ours", "Theirs")),
        ("1,cat,gato\n", (), ("3", "2")),
        ('"gato"\t"cat"\n', (), None),
        ("es,en\rgato,cat\r", (), None),
    ],
)
def test_columns(tmp_path, text, languages, columns):
    assert read_back(tmp_path / "a.csv", text, languages, columns=columns) == [("gato", "cat")]


def test_quotes_in_a_plain_tsv_are_text(tmp_path):
    pairs = [('"Hola."', '"Hello."'), ('"Ven', '"Come'), ('ya"', 'now"')]
    text = "".join(f"{source}\t{target}\n" for source, target in pairs)
    assert read_back(tmp_path / "a.tsv", text) == pairs


def test_a_cell_may_span_lines(tmp_path):
    assert read_back(tmp_path / "a.csv", '"un\ngato",a cat\n') == [("un gato", "a cat")]


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("1,gato,cat\n", None, ":1: has 3 columns; choose two with --columns"),
        ("gato,cat\nsí, claro,yes\nuno,one\n", None, ":2: has 3 cells"),
        ("gato,cat\nperro\nuno,one\n", None, ":2: has 1 cell"),
        ('gato,cat\n"uno,one\ndos,two\n', None, ":2: .*check its quotes"),
        ("gato\nperro\n", None, ":1: expected a source and a target"),
        ("gato,cat\n", ("1", "3"), ":1: --columns must be from 1 to 2"),
        ("gato,cat\n", ("es", "en"), ": no header has the columns es and en"),
    ],
)
def test_ambiguous_tables_are_refused(tmp_path, text, columns, message):
    with pytest.raises(InputError, match="a.csv" + message):
        read_back(tmp_path / "a.csv", text, columns=columns)


@pytest.mark.parametrize(
    "header",
    ["English translation,Spanish original", "Term [en],Term [es]", "EN Begriff,ES Begriff"],
)
def test_a_header_may_have_a_role_beside_its_language(tmp_path, header):
    assert read_back(tmp_path / "a.csv", f"{header}\nis,es\n", ("es", "en")) == [("es", "is")]


def test_a_fuzzy_row_has_no_translation(tmp_path):
    table = "source,target,fuzzy\na,b,False\nc,d,True\n"
    assert read_back(tmp_path / "a.csv", table) == [("a", "b"), ("c", "")]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("glossary.txt", "gato\ttomcat\tnot cat\nperro\thound\n"),
        (
            "a.po",
            'msgid "gato"\rmsgstr "tomcat"\r#, fuzzy\rmsgid "a"\rmsgstr "b"\r'
            'msgid "perro"\rmsgstr "hound"\r',
        ),
    ],
)
def test_a_glossary_has_no_comments_and_no_guesses(raw_path, tmp_path, name, text):
    (tmp_path / name).write_bytes(text.encode())
    assert call_hiero("glossary", raw_path, "--corpus", tmp_path / name).returncode == 0
    assert call_hiero("glossary", raw_path).stdout == "gato\ttomcat\nperro\thound\n"
