import pytest
from bitexts import as_tmx, as_xliff, read_back

from hiero.errors import InputError

THREE_LANGUAGES = """<tmx><header srclang="*all*"/><body><tu>
<tuv lang="pt-PT"><seg>comboio</seg></tuv><tuv xml:lang="PT-br"><seg>trem</seg></tuv>
<tuv xml:lang="en"><note>rail</note><seg>train</seg></tuv><tuv xml:lang="es"><seg>tren</seg></tuv>
</tu></body></tmx>"""


@pytest.mark.parametrize(
    ("languages", "pair"),
    [
        (("en-GB", "es"), ("train", "tren")),
        (("pt_BR", "en"), ("trem", "train")),
        (("pt", "en"), ("comboio", "train")),
        (("pt-BR", "pt-PT"), ("trem", "comboio")),
    ],
)
def test_tmx_languages(tmp_path, languages, pair):
    assert read_back(tmp_path / "a.tmx", THREE_LANGUAGES, languages) == [pair]
    assert read_back(tmp_path / "a.tmx", THREE_LANGUAGES, columns=languages) == [pair]


def test_tmx_without_the_wanted_languages_lists_its_own(tmp_path):
    with pytest.raises(InputError, match="has pt, en, es; choose two with --columns"):
        read_back(tmp_path / "a.tmx", THREE_LANGUAGES)
    with pytest.raises(InputError, match=r"no unit has both de and en; .* pt-PT, PT-br, en, es"):
        read_back(tmp_path / "a.tmx", THREE_LANGUAGES, ("de", "en"))


def test_tmx_direction_comes_from_its_header(tmp_path):
    text = as_tmx([("gato", "cat")]).replace('srclang="es-MX"', 'srclang="en"')
    assert read_back(tmp_path / "a.tmx", text) == [("cat", "gato")]


def test_inline_codes_go_and_their_text_stays(tmp_path):
    segment = (
        "<bpt>&lt;b></bpt>un<ept>&lt;/b></ept>\n  <hi>ga</hi>to<ph>&lt;br/></ph>"
        "<![CDATA[negro & <feo>]]><ph>{\\x<sub>note</sub>}</ph>"
    )
    text = as_tmx([("@", "cat")]).replace("@", segment)
    assert read_back(tmp_path / "a.tmx", text) == [("un gato negro & <feo>", "cat")]


@pytest.mark.parametrize(
    "subset", ['[<!ENTITY e SYSTEM "other.txt">]', '[<!ENTITY e "ha">]', '[<!ENTITY % e "x">]', ""]
)
def test_entities_are_refused(tmp_path, subset):
    (tmp_path / "other.txt").write_text("private")
    text = as_tmx([("@", "cat")]).replace("@", "&e;").replace('.dtd"', f'.dtd" {subset}')
    with pytest.raises(InputError, match=r"a.tmx:\d: the XML entity 'e' is refused"):
        read_back(tmp_path / "a.tmx", text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (as_tmx([("gato", "cat")])[:-12], ":6: is not well-formed XML"),
        ("<tmx>" + "<hi>" * 5000, ":1: elements nest over 100 deep"),
        ("<html/>", ":1: expected <tmx>"),
    ],
    ids=["truncated", "deep", "foreign"],
)
def test_broken_xml(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_back(tmp_path / "a.tmx", text)


def test_xliff_1_takes_only_real_translations(tmp_path):
    units = """<group><trans-unit><source>un <g>gato</g><x id="1"/></source>
    <target><mrk>a cat</mrk></target><alt-trans><target>a jack</target></alt-trans></trans-unit>
    <trans-unit translate="no"><source>Acme</source><target>Acme</target></trans-unit>
    <trans-unit><source>dos</source><target state="needs-translation">dos</target></trans-unit>
    </group></body>"""
    text = as_xliff([]).replace("</body>", units)
    assert read_back(tmp_path / "a.xlf", text) == [("un gato", "a cat"), ("dos", "")]


def test_xliff_2_segments_and_direction(tmp_path):
    text = """<xliff version="2.0" srcLang="en-US" trgLang="es"><file><unit>
    <segment><source><pc>One</pc>.</source><target>Uno<ph/>.</target></segment>
    <ignorable><source> </source></ignorable>
    <segment><source>Two.</source><target>Dos.</target></segment></unit></file></xliff>"""
    assert read_back(tmp_path / "a.xlf", text, ("es", "en")) == [("Uno.", "One."), ("Dos.", "Two.")]
    with pytest.raises(InputError, match="holds en-US to es, not de to en"):
        read_back(tmp_path / "a.xlf", text, ("de", "en"))
