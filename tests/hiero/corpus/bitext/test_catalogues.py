import polib
import pytest
from bitexts import read_back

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
msgstr "Ábrelo\n"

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
    data = polib.pofile(CATALOGUE).to_binary()
    assert read_back(tmp_path / "a.mo", data) == TRANSLATED
    for length in (30, len(data) - 5):
        with pytest.raises(InputError, match="is damaged"):
            read_back(tmp_path / "a.mo", data[:length])


@pytest.mark.parametrize("line", ["nonsense", 'msgstr "cut sho', 'msgstr "a"b"'])
def test_syntax_errors_name_the_line(tmp_path, line):
    with pytest.raises(InputError, match=r"a.po:2: is not valid PO"):
        read_back(tmp_path / "a.po", f'msgid "a"\n{line}\n')
