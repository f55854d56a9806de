import pytest
from bitexts import read_back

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
