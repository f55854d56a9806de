import pytest
from bitexts import as_mo, read_back

from hiero.errors import InputError

CATALOGUE = r"""# A comment
msgid ""
msgstr "Language: es_MX\nContent-Type: text/plain; charset=UTF-8\n"

#, c-format
msgid "%d file"
msgid_plural "%d files"
msgstr[0] "%d archivo"
msgstr[1] "%d archivos"

msgctxt "menu"
msgid ""
"Open\n"
"it"
msgstr "Ábrelo"

#, fuzzy
msgid "Close"
msgstr "Cerca"

#~ msgid "Old"
#~ msgstr "Viejo"
"""
TRANSLATED = [("%d file", "%d archivo"), ("%d files", "%d archivos"), ("Open it", "Ábrelo")]


def test_plurals_count_and_guesses_do_not(tmp_path):
    assert read_back(tmp_path / "a.po", CATALOGUE, ("en", "es")) == [*TRANSLATED, ("Close", "")]


def test_catalogue_serves_either_direction(tmp_path):
    assert read_back(tmp_path / "a.po", CATALOGUE, ("es", "en"))[0] == ("%d archivo", "%d file")
    with pytest.raises(InputError, match="holds es_MX, not en to de"):
        read_back(tmp_path / "a.po", CATALOGUE, ("en", "de"))


def test_compiled_catalogue(tmp_path):
    data = as_mo(CATALOGUE)
    assert read_back(tmp_path / "a.mo", data) == TRANSLATED
    for length in (30, len(data) - 5):
        with pytest.raises(InputError, match="is damaged"):
            read_back(tmp_path / "a.mo", data[:length])


@pytest.mark.parametrize("line", ["nonsense", 'msgstr "cut sho', 'msgstr "a"b"'])
def test_syntax_errors_name_the_line(tmp_path, line):
    with pytest.raises(InputError, match=r"a.po:2: is not valid PO"):
        read_back(tmp_path / "a.po", f'msgid "a"\n{line}\n')


ARABIC = (
    "nplurals=6; plural=n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3"
    " : n%100>=11 ? 4 : 5;"
)


def with_forms(language, rule, count):
    forms = "".join(f'msgstr[{form}] "form {form}"\n' for form in range(count))
    rule = f"Plural-Forms: {rule}\\n" if rule else ""
    header = f"Language: {language}\\n{rule}Content-Type: text/plain; charset=UTF-8\\n"
    return f'msgid ""\nmsgstr "{header}"\n\nmsgid "one"\nmsgid_plural "many"\n{forms}'


@pytest.mark.parametrize("save", [str, as_mo])
@pytest.mark.parametrize(
    ("language", "rule", "count", "singular", "plural"),
    [
        ("ar", ARABIC, 6, "form 1", "form 3"),
        ("ar", "", 6, "form 1", "form 3"),
        ("ja", "nplurals=1; plural=0;", 1, "form 0", "form 0"),
        ("fr", " nplurals = 2 ; plural = n>1", 2, "form 0", "form 1"),
        (
            "sl",
            "nplurals=4; plural=(n%100==1 ? 1 : n%100==2 ? 2 : n%100==3 || n%100==4 ? 3 : 0);",
            4,
            "form 1",
            "form 0",
        ),
        ("de", "nplurals=INTEGER; plural=EXPRESSION;", 2, "form 0", "form 1"),
        ("de", "nplurals=2; plural=print(n);", 2, "form 0", "form 1"),
        ("de", "nplurals=3; plural=1/n;", 3, "", ""),
        ("ar", ARABIC, 2, "form 1", ""),
    ],
)
def test_the_plural_rule_pairs_the_forms(tmp_path, save, language, rule, count, singular, plural):
    data = save(with_forms(language, rule, count))
    found = read_back(tmp_path / "a", data)
    assert (found[0], found[-1]) == (("one", singular), ("many", plural))
    assert not plural or {target for _, target in found} == {f"form {at}" for at in range(count)}


@pytest.mark.parametrize(
    ("charset", "written", "text"),
    [
        ("UTF-8", r"\303\244\xc3\xb6\101", "äöA"),
        ("UTF-8", r'\303" "\244 \\303', r"ä \303"),
        ("ISO-8859-1", r"\344 \xF6", "ä ö"),
        ("Shift_JIS", r"\224L", "猫"),
    ],
)
def test_numeric_escapes_are_bytes_of_the_charset(tmp_path, charset, written, text):
    header = f'msgid ""\nmsgstr "Content-Type: text/plain; "\n"charset={charset}\\n"\n'
    assert read_back(tmp_path / "a.po", f'{header}msgid "a"\nmsgstr "{written}"') == [("a", text)]


def test_bytes_that_are_no_characters_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"a.po:2: .* bytes are not UTF-8"):
        read_back(tmp_path / "a.po", 'msgid "a"\nmsgstr "\\344"')


@pytest.mark.parametrize("order", ["little", "big"])
def test_compiled_system_dependent_messages(tmp_path, order):
    text = CATALOGUE + '\n#, c-format\nmsgid "%<PRIu64> of %d"\nmsgstr "%<PRIu64> de %Id"\n'
    pairs = read_back(tmp_path / "a.mo", as_mo(text, f"--endianness={order}"))
    assert pairs == [*TRANSLATED, ("%<PRIu64> of %d", "%<PRIu64> de %Id")]
