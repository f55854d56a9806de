"""A reviewer's texts go into a file, whose other entries stay as they are."""

import pytest
from bitexts import shouted

from hiero.errors import InputError

XLIFF_1 = '<xliff version="1.2"><file source-language="en"><body>{}</body></file></xliff>'
XLIFF_2 = '<xliff version="2.0" srcLang="en" trgLang="de"><file>{}</file></xliff>'


def reviewed(name, text, texts):
    drafted = shouted(name, text).data
    return shouted(name, drafted, fills=False, reviewed=texts).data.decode()


def test_po():
    other = '#, fuzzy\nmsgid "b"\nmsgstr "B"\n\nmsgid "c"\nmsgstr ""\n'
    before = (
        '# Mine.\n#, c-format, fuzzy\n#| msgid "x"\nmsgid "a %s\\n"\nmsgstr "guess"\n\n' + other
    )
    after = shouted("a.po", before, fills=False, reviewed={0: ["A %s"]}).data.decode()
    assert after == '# Mine.\n#, c-format\nmsgid "a %s\\n"\nmsgstr "A %s\\n"\n\n' + other
    assert reviewed("a.po", 'msgid "a"\nmsgstr ""\n', {0: ["A"]}).endswith(
        'msgid "a"\nmsgstr "A"\n'
    )
    assert "hiero" not in reviewed("a.po", 'msgid "a"\nmsgstr ""\n', {0: ["A"]})
    with pytest.raises(InputError, match=r"a\.po:4: the correction breaks a placeholder"):
        shouted("a.po", before, reviewed={0: ["A %d"]})


def test_xliff():
    unit = '<trans-unit id="1"><source>a <g id="1">b</g></source>{}</trans-unit>'
    target = '<target state="translated"><g id="1">x</g> y</target>'
    texts = {0: ["<g1>x</g1> y"]}
    assert reviewed("a.xlf", XLIFF_1.format(unit.format("")), texts) == XLIFF_1.format(
        unit.format(target)
    )
    with pytest.raises(InputError, match="breaks an inline code"):
        reviewed("a.xlf", XLIFF_1.format(unit.format("")), {0: ["x"]})
    unit = '<unit id="1"><segment{}><source>a</source>{}</segment></unit>'
    after = XLIFF_2.format(unit.format(' state="translated"', "<target>x</target>"))
    assert reviewed("a.xlf", XLIFF_2.format(unit.format("", "")), {0: ["x"]}) == after


def test_xliffs_spans_hold_across_segments():
    sources = ('a <sm id="m" translate="no"/>b', 'c<em startRef="m"/> d <sc id="1"/>')
    nested = '<mrk id="2" translate="no">e <mrk id="3" translate="yes">f</mrk></mrk>'
    segments = "".join(f"<segment><source>{one}</source></segment>" for one in (*sources, nested))
    ignorable = '<ignorable><source><ec startRef="1"/></source></ignorable>'
    text = shouted(
        "a.xlf", XLIFF_2.format(f'<unit id="1">{segments}{ignorable}</unit>')
    ).data.decode()
    targets = [one.partition("</target>")[0] for one in text.split("<target>")[1:]]
    assert targets == [
        *(sources[0].replace("a ", "A ", 1), sources[1].replace(" d ", " D ")),
        *(nested.replace(">f<", ">F<"), '<ec startRef="1"/>'),
    ]


def test_xliff_keeps_to_the_encoding_and_gets_the_language_that_it_declares():
    unit = '<trans-unit id="1"><source>a</source><target xml:lang="en"/></trans-unit>'
    text = '<?xml version="1.0" encoding="US-ASCII"?>' + XLIFF_1.format(unit)
    data = shouted("a.xlf", text, translate=lambda _: "ä").data
    assert b">&#228;</target>" in data and b'xml:lang="de"' in data
