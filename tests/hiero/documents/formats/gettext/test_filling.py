import pytest
from bitexts import msgfmt, read_back, shouted

from hiero.errors import InputError

HEADER = 'msgid ""\nmsgstr "Language: de\\nContent-Type: text/plain; charset=UTF-8\\n"\n'
BEFORE = r"""
#TRANSLATORS: a verb
#: a.c:1
#| msgid "shut"
msgctxt "menu"
msgid   "open "  "ß"
msgstr ""   # why

#, c-format
msgid "  \"a\"\n"
"b\n"
msgstr ""
""

#, fuzzy
msgid "guess"
msgstr "Rate"

#,fuzzy
msgid "empty"
msgstr ""

msgid "done"
msgstr "fer" "tig"

#~ msgid "old"
#~ msgstr ""
"""
AFTER = r"""
#TRANSLATORS: a verb
# hiero: confidence 0.800
#: a.c:1
#, fuzzy
msgctxt "menu"
msgid   "open "  "ß"
msgstr "OPEN ß"   # why

# hiero: confidence 0.800
#, fuzzy, c-format
msgid "  \"a\"\n"
"b\n"
msgstr ""
"  \"A\"\n"
"B\n"

#, fuzzy
msgid "guess"
msgstr "Rate"

# hiero: confidence 0.800
#,fuzzy
msgid "empty"
msgstr "EMPTY"

msgid "done"
msgstr "fer" "tig"

#~ msgid "old"
#~ msgstr ""
"""
TEMPLATE = r"""#, fuzzy
msgid ""
msgstr ""
"Project-Id-Version: PACKAGE VERSION\n"
"Language: \n"
"Content-Type: text/plain; charset=CHARSET\n"
"Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;\n"

#, c-format
msgid "%d file"
msgid_plural "%d files"
msgstr[0] ""
msgstr[1] ""

#, c-format
msgid "one day"
msgid_plural "%d days"
msgstr[0] ""
msgstr[1] ""
"""


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    ],
)
def test_only_the_empty_messages_change(save):
    result = shouted("a.po", save(HEADER + BEFORE))
    assert (result.data, result.counts.filled, result.counts.kept) == (save(HEADER + AFTER), 3, 2)
    assert shouted("a.po", result.data).data == result.data


def test_guesses_are_learned_only_after_review(tmp_path):
    def learned(data):
        return [target for _, target in read_back(tmp_path / "a.po", data) if target]

    data = shouted("a.po", HEADER + BEFORE).data
    assert learned(data) == ["fertig"]
    assert learned(data.replace(b"#, fuzzy\nmsgctxt", b"msgctxt")) == ["OPEN ß", "fertig"]


@pytest.mark.parametrize(
    ("language", "files", "days"),
    [
        ("de", "s p", "s p"),
        ("ja", "p", "p"),
        ("pt-BR", "s p", "p p"),
        ("ru", "s p p", "p p p"),
        ("ar", "p s p p p p", "p s p p p p"),
    ],
)
def test_a_template_gets_the_languages_plural_forms(language, files, days):
    """`files` and `days` say which source each form translates: s for singular, p for plural."""

    def forms(shape, singular, plural):
        texts = (singular if form == "s" else plural for form in shape.split())
        return "".join(f'msgstr[{form}] "{text}"\n' for form, text in enumerate(texts))

    text = shouted("a.pot", TEMPLATE, ("en", language)).data.decode()
    assert f'files"\n{forms(files, "%d FILE", "%d FILES")}\n' in text
    assert text.endswith(f'days"\n{forms(days, "ONE DAY", "%d DAYS")}')
    assert f'VERSION\\n"\n"Language: {language.replace("-", "_")}\\n"' in text
    assert msgfmt(text, "-c", "--use-fuzzy").returncode == 0


def test_the_catalogues_own_rule_and_half_done_plurals_stand():
    text = TEMPLATE.replace("INTEGER", "3").replace("EXPRESSION", "n==1 ? 2 : n==2")
    text = text.removesuffix('""\n') + '"Tage"\n'
    result = shouted("a.po", text)
    assert b'msgstr[1] "%d FILES"\nmsgstr[2] "%d FILE"\n' in result.data
    assert result.data.endswith(b'msgstr[0] ""\nmsgstr[1] "Tage"\n')


@pytest.mark.parametrize("header", ["", HEADER.replace("UTF-8", "ASCII")])
def test_a_charset_is_declared_once_it_is_needed(header):
    data = shouted("a.po", f'{header}msgid "a"\nmsgstr ""\n', translate=lambda *_: "ä").data
    assert b"charset=UTF-8" in data and msgfmt(data, "-c", "--use-fuzzy").returncode == 0


def test_what_the_charset_lacks_is_left_empty():
    text = HEADER.replace("UTF-8", "ISO-8859-1") + 'msgid "a"\nmsgstr ""\n'
    result = shouted("a.po", text, translate=lambda *_: "„a“")
    assert (result.data, result.counts.filled) == (text.encode(), 0)
    assert result.notes[0].startswith("a.po:3: left empty, since ISO-8859-1 has no '„'")


def test_unchanged_lines_keep_bytes_that_would_not_round_trip():
    data = HEADER.replace("UTF-8", "CP932").encode() + b'# \xfa\x54\nmsgid "a"\nmsgstr ""\n'
    assert data.decode("cp932").encode("cp932") != data
    filled = b'# \xfa\x54\n# hiero: confidence 0.800\n#, fuzzy\nmsgid "a"\nmsgstr "A"\n'
    assert shouted("a.po", data).data.endswith(filled)


def test_another_languages_catalogue_is_refused():
    with pytest.raises(InputError, match="is for de, but the model translates en to fr"):
        shouted("a.po", HEADER + BEFORE, ("en", "fr"))
