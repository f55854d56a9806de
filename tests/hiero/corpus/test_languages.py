import pytest
from bitexts import as_xliff, read_back

from hiero.corpus.languages import closest_language
from hiero.errors import InputError


@pytest.mark.parametrize(
    ("wanted", "other", "codes", "chosen"),
    [
        ("zh-Hans", "en", "zh-TW zh-CN", "zh-CN"),
        ("zh-Hant", "en", "zh zh-CN zh_HK", "zh_HK"),
        ("zh-CN", "en", "zh-CHT zh-CHS", "zh-CHS"),
        ("zh", "en", "zh-TW zh-CN", "zh-CN"),
        ("zh", "en", "zh-TW", "zh-TW"),
        ("zh-Hans", "en", "zh-TW zh-Hant-CN", None),
        ("zh-Hans", "zh-Hant", "zh-TW zh-SG", "zh-SG"),
        ("sr-Latn", "en", "sr sr-RS sr@latin", "sr@latin"),
        ("sr-Cyrl", "en", "sr-ME", None),
        ("pt-BR", "en", "pt-PT pt pt_br.UTF-8", "pt_br.UTF-8"),
        ("pt", "pt-BR", "pt-BR pt-PT", "pt-PT"),
        ("en-GB", "en-US", "en en-US en-AU", None),
        ("ca", "es", "ca@valencia ca", "ca"),
        ("he", "en", "iw-IL", "iw-IL"),
        ("nb", "en", "nn no", "no"),
        ("de", "en", "eng deu", "deu"),
    ],
)
def test_the_closest_language(wanted, other, codes, chosen):
    index = closest_language(wanted, other, codes.split())
    assert (None if index is None else codes.split()[index]) == chosen


def test_regions_decide_the_direction(tmp_path):
    xliff = as_xliff([("colour", "color")]).replace('"en"', '"en-US"').replace('"es"', '"en-GB"')
    po = 'msgid "" msgstr "Language: en_US"\nmsgid "colour"\nmsgstr "color"'
    for text in (xliff, po):
        assert read_back(tmp_path / "a", text, ("en-GB", "en-US")) == [("colour", "color")]
        assert read_back(tmp_path / "a", text, ("en-US", "en-GB")) == [("color", "colour")]


def test_another_script_is_another_language(tmp_path):
    text = 'msgid "" msgstr "Language: zh_TW"\nmsgid "cat"\nmsgstr "貓"'
    with pytest.raises(InputError, match="holds zh_TW, not en to zh-Hans"):
        read_back(tmp_path / "a.po", text, ("en", "zh-Hans"))
    with pytest.raises(InputError, match="holds en and zh-tw, not en to zh-Hans"):
        read_back(tmp_path / "a.csv", "en,zh-TW\ncat,貓\n", ("en", "zh-Hans"))


@pytest.mark.parametrize(
    "labels",
    [
        "zh-TW,zh-CN",
        "Chinese (Traditional),Chinese (Simplified)",
        "Traditional Chinese,Simplified Chinese",
        "Chinese (Taiwan),Chinese (China)",
        "Chinese (zh-TW),Chinese (zh-CN)",
    ],
)
def test_a_table_header_names_the_script(tmp_path, labels):
    text = f"English,{labels}\ncat,貓,猫\n"
    assert read_back(tmp_path / "a.csv", text, ("en", "zh-Hans")) == [("cat", "猫")]
    assert read_back(tmp_path / "a.csv", text, ("en", "zh-Hant")) == [("cat", "貓")]
