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
    assert read_back(tmp_path / "a.xlf", text, ("es", "en")) == [
        ("Uno<x1/>.", "<g2>One</g2>."),
        ("Dos.", "Two."),
    ]
    with pytest.raises(InputError, match="holds en-US to es, not de to en"):
        read_back(tmp_path / "a.xlf", text, ("de", "en"))


def version_1(units):
    return as_xliff([]).replace("</body>", f"{units}</body>")


def version_2(units):
    return f'<xliff version="2.0" srcLang="es" trgLang="en"><file>{units}</file></xliff>'


@pytest.mark.parametrize(
    ("unit", "target", "is_learned"),
    [
        ("", "", True),
        ("", 'state="translated"', True),
        ("", 'state="x-reviewed"', True),
        ("", 'state-qualifier="exact-match"', True),
        ("", 'state="final" state-qualifier="mt-suggestion"', True),
        ('approved="no"', 'state="translated"', True),
        ('approved="yes"', 'state-qualifier="fuzzy-match"', True),
        ('approved="no"', "", False),
        ('mq:status="PreTranslated"', "", False),
        ("", 'state="needs-review-translation"', False),
        ("", 'state="needs-adaptation"', False),
        ("", 'state="x-fuzzy"', False),
        ("", 'state-qualifier="fuzzy-match"', False),
        ("", 'state-qualifier="leveraged-mt"', False),
        ("", 'state="translated" state-qualifier="rejected-grammar"', False),
    ],
)
def test_states_of_version_1(tmp_path, unit, target, is_learned):
    text = f"<trans-unit {unit}><source>a</source><target {target}>b</target></trans-unit>"
    assert read_back(tmp_path / "a.xlf", version_1(text)) == [("a", "b" * is_learned)]


@pytest.mark.parametrize(
    ("state", "is_learned"), [("", True), ('state="reviewed"', True), ('state="initial"', False)]
)
def test_states_of_version_2(tmp_path, state, is_learned):
    text = f"<unit><segment {state}><source>a</source><target>b</target></segment></unit>"
    assert read_back(tmp_path / "a.xlf", version_2(text)) == [("a", "b" * is_learned)]


def test_translate_is_inherited_and_can_be_overridden(tmp_path):
    def unit(name, flag=""):
        return f"<unit {flag}><segment><source>{name}</source><target>t</target></segment></unit>"

    yes, no = 'translate="yes"', 'translate="no"'
    units = f"<group {no}><group>{unit('a')}{unit('b', yes)}</group></group>{unit('c')}"
    text = version_2(f"{units}</file><file {no}>{unit('d')}<group {yes}>{unit('e')}</group>")
    assert [source for source, _ in read_back(tmp_path / "a.xlf", text)] == ["b", "c", "e"]


def test_trados_confirms_each_sentence(tmp_path):
    def marked(*texts):
        return " ".join(f'<mrk mtype="seg" mid="{n}">{text}</mrk>' for n, text in enumerate(texts))

    text = version_1(
        f"<trans-unit><source>Uno. Dos.</source><seg-source>{marked('Uno.', 'Dos.')}</seg-source>"
        f"<target>{marked('One.', 'Too.')}</target><sdl:seg-defs>"
        '<sdl:seg id="0" conf="Translated"/><sdl:seg id="1" conf="Draft" origin="mt"/>'
        "</sdl:seg-defs></trans-unit>"
    )
    assert read_back(tmp_path / "a.sdlxliff", text) == [("Uno.", "One."), ("Dos.", "")]


def test_files_in_other_languages_are_passed_over(tmp_path):
    french = as_xliff([("gato", "chat")]).split("\n", 1)[1].replace('"en"', '"fr"')
    text = as_xliff([("gato", "cat")]).replace("</xliff>", french)
    assert read_back(tmp_path / "a.xlf", text, ("es", "en")) == [("gato", "cat")]


@pytest.mark.parametrize(
    ("source", "target", "pair"),
    [
        (
            '<g id="7">a</g> b<x id="3"/>',
            '<x id="3"/>B <g id="7">A</g><x id="9"/>',
            ("<g1>a</g1> b<x2/>", "<x2/>B <g1>A</g1><x3/>"),
        ),
        (
            '<bpt id="1" rid="r">&lt;b></bpt>a<ept id="2" rid="r">&lt;/b></ept>',
            '<bx id="1"/><mrk mtype="term">A</mrk><ex id="1"/>',
            ("<g1>a</g1>", "<g1>A</g1>"),
        ),
        (
            '<sc id="1"/>a<sc id="2"/>b<ec startRef="1"/>c<ec startRef="2"/>',
            '<ph id="5"/>',
            ("<x1/>a<g2>b<x3/>c</g2>", ""),
        ),
        ('&lt;x1/> <ph id="1"/>', 'A <ph id="1"/>', ("<x1/> <x2/>", "A <x2/>")),
    ],
)
def test_codes_reach_a_raw_text_model_as_tags(tmp_path, source, target, pair):
    text = f"<trans-unit><source>{source}</source><target>{target}</target></trans-unit>"
    assert read_back(tmp_path / "a.xlf", version_1(text), ("es", "en")) == [pair]


def test_tmx_codes_are_matched_by_x_or_by_their_markup(tmp_path):
    source = '<bpt i="1" x="1"/>a<ept i="1"/> <ph>{0}</ph> <ph>{1}</ph>'
    target = '<ph>{1}</ph> <ph>{0}</ph> <bpt i="8" x="1"/>A<ept i="8"/>'
    text = as_tmx([("@", "$")]).replace("@", source).replace("$", target)
    assert read_back(tmp_path / "a.tmx", text, ("es", "en")) == [
        ("<g1>a</g1> <x2/> <x3/>", "<x3/> <x2/> <g1>A</g1>")
    ]


@pytest.mark.parametrize(
    ("code", "raw"),
    [
        ('<x ctype="lb"/>', "a b"),
        ('<x ctype="x-html-br"/>', "a b"),
        ('<x ctype="x-tab"/>', "a b"),
        ('<x equiv-text=" "/>', "a <x1/> b"),
        ('<ph equiv="&#10;"/>', "a b"),
        ('<ph type="fmt" subType="xlf:pb"/>', "a b"),
        ('<ph dataRef="d"/>', "a b"),
        ('<cp hex="000B"/>', "a b"),
        ("<ph>&amp;nbsp;</ph>", "a <x1/> b"),
        ("<ph>&#9;</ph>", "a b"),
        ("<ph>\\n</ph>", "a b"),
        ("<ph>{\\tab}</ph>", "a b"),
        ("<ph>&lt;w:br/></ph>", "a b"),
        ("<it>&lt;/p></it>", "a b"),
        ("<ph>&lt;/b> &lt;i></ph>", "a <x1/> b"),
        ('<ph equiv=""/>', "a<x1/>b"),
        ('<ph id="p" type="fmt">&lt;span class="p"></ph>', "a<x1/>b"),
        ("<ph>&amp;shy;</ph>", "a<x1/>b"),
    ],
)
def test_a_code_for_white_space_parts_words(tmp_path, code, raw):
    text = version_2(
        '<unit><originalData><data id="d">&lt;br/></data></originalData>'
        f"<segment><source>a{code}b</source><target>c</target></segment></unit>"
    )
    space = " " * (" " in raw)
    assert read_back(tmp_path / "a.xlf", text) == [(f"a{space}b", "c")]
    assert read_back(tmp_path / "a.xlf", text, ("es", "en")) == [(raw, "c")]
