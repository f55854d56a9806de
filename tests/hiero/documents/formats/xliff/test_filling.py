import random
import re
from xml.etree import ElementTree

import pytest
from bitexts import read_back, shouted

from hiero.errors import InputError

GUESS_1 = 'state="needs-review-translation" state-qualifier="mt-suggestion"'
GUESS_2 = 'state="initial" subState="hiero:mt-suggestion"'
NOTE = "hiero: confidence 0.800"
NOTE_1 = f'<note from="hiero" annotates="target">{NOTE}</note>'
NOTE_2 = f'<note category="hiero" appliesTo="target">Segment {{}}, {NOTE}</note>'.format
SENTENCES = '<mrk mtype="seg" mid="1">{}</mrk> <mrk mtype="seg" mid="2">{}</mrk>'.format
SEGMENTED = f"<source>a. b.</source><seg-source>{SENTENCES('a.', 'b.')}</seg-source>"


def version_1(unit, flags=""):
    return (
        '<?xml version="1.0"?>\n<!-- é -->\n<xliff version=\'1.2\'><file source-language="en">\n'
        f'<body><trans-unit id="1"{flags}>{unit}</trans-unit></body></file></xliff>\n'
    )


def version_2(segments, language=' trgLang="de"'):
    return f'<xliff srcLang="en"{language}><file><unit id="1">{segments}</unit></file></xliff>'


@pytest.mark.parametrize(
    "save", [str.encode, lambda text: text.replace("\n", "\r\n").encode("utf-16")]
)
@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "\n  <source>é &lt;\nb</source>@\n  <note>n</note>",
            f"\n  <target {GUESS_1}>é &lt;\nB</target>",
        ),
        (
            "<source>a</source>@<target x='>' state='new' />",
            f"<target x='>' {GUESS_1}>A</target>",
        ),
        (
            '<source>a</source>@<target state="needs-translation">a</target>',
            f"<target {GUESS_1}>A</target>",
        ),
        (
            '<x:source xmlns:x="u" xml:lang="en"><![CDATA[a&]]></x:source>@',
            f'<x:target xmlns:x="u" {GUESS_1}>A&amp;</x:target>',
        ),
        (
            "<source><g id='1'>a</g><x ctype='lb'/>b <ph>&lt;i></ph>"
            '<mrk mtype="protected">c</mrk></source>@',
            f"<target {GUESS_1}><g id='1'>A</g><x ctype='lb'/>B <ph>&lt;i></ph>"
            '<mrk mtype="protected">c</mrk></target>',
        ),
        (f"{SEGMENTED}@", f"<target {GUESS_1}>{SENTENCES('A.', 'B.')}</target>"),
        (
            f"{SEGMENTED}@<target>{SENTENCES('', '')}</target>",
            f"<target {GUESS_1}>{SENTENCES('A.', 'B.')}</target>",
        ),
    ],
)
def test_version_1_gets_a_suggestion(save, before, after):
    """In `before`, @ marks the target's place."""
    expected = re.sub("@(<target.*)?", lambda _: after, before)
    data = save(version_1(before.replace("@", "")))
    note = (
        NOTE_1.replace("note", "x:note").replace(" from", ' xmlns:x="u" from')
        if "x:" in before
        else NOTE_1
    )
    indent = "\n  " if before.startswith("\n") else ""
    assert shouted("a.xlf", data).data == save(version_1(expected + indent + note))


@pytest.mark.parametrize(
    "text",
    [
        version_1("<source>a</source><target>a</target>"),
        version_1('<source>a</source><target state="new">b</target>'),
        version_1('<source>a</source><target state="final"/>'),
        version_1("<source>a</source>", ' translate="no"'),
        version_1("<source/>"),
        version_1(f"{SEGMENTED}<target>{SENTENCES('Mine.', '')}</target>"),
        version_2('<segment state="initial"><source>a</source><target>b</target></segment>'),
        version_2("<segment><source>a</source></segment>").replace("<file", '<file translate="no"'),
    ],
)
def test_what_a_person_decided_stays(text):
    assert shouted("a.xlf", text).data == text.encode()


def test_version_2_gets_suggestions_and_its_language():
    def segments(first, second):
        return (
            f'<segment id="s"{first[0]}><source>a<cp hex="1"/></source>{first[1]}</segment>'
            "<ignorable><source> </source></ignorable>"
            f'<segment{second[0]}><source>b <sm id="m" translate="no"/>c<em startRef="m"/>'
            f"</source>{second[1]}</segment>"
        )

    before = segments(("", ""), (' state="translated"', "<target/>"))
    after = segments(
        (f" {GUESS_2}", '<target>A<cp hex="1"/></target>'),
        (f" {GUESS_2}", '<target>B <sm id="m" translate="no"/>c<em startRef="m"/></target>'),
    )
    notes = f"<notes>{NOTE_2(1)}{NOTE_2(2)}</notes>"
    assert shouted("a.xlf", version_2(before, "")).data.decode() == version_2(notes + after)


def test_trados_gets_a_draft_beside_a_persons_sentence():
    def job(second, record):
        records = f'<sdl:seg id="1" conf="Translated"/><sdl:seg id="2"{record}>'
        target = f"<target>{SENTENCES('Mine.', second)}</target>"
        return version_1(f"{SEGMENTED}{target}<sdl:seg-defs>{records}</sdl:seg-defs>")

    assert shouted("a.sdlxliff", job("b.", "/")).data.decode() == job(
        "B.", f' conf="Draft" origin="mt"><sdl:value key="hiero">{NOTE}</sdl:value></sdl:seg'
    )


@pytest.mark.parametrize(
    "text",
    [
        version_1('<source>a</source><target state="new"/>', ' approved="yes"'),
        version_2("<segment><source>a</source></segment>"),
    ],
)
def test_guesses_are_learned_only_after_review(tmp_path, text):
    data = shouted("a.xlf", text).data
    assert read_back(tmp_path / "a.xlf", data) == [("a", "")]
    reviewed = re.sub(rb'state="[^"]*"', b'state="translated"', data)
    assert read_back(tmp_path / "a.xlf", reviewed) == [("a", "A")]


def test_codes_follow_their_words():
    text = version_1('<source><g id="1">red</g> car<x id="2"/></source>')
    swap = {"<g1>red</g1> car<x2/>": "<x2/>coche <g1>rojo</g1>"}
    data = shouted("a.xlf", text, translate=lambda request: swap[request.text]).data
    assert b'><x id="2"/>coche <g id="1">rojo</g></target>' in data


def test_a_line_break_reaches_the_model_as_one():
    text = version_1('<source>a\nb<x ctype="lb"/>c<x equiv-text=" "/>d</source>')
    swap = {"a\nb\nc <x1/> d": "B\nA\nD <x1/> C"}
    data = shouted("a.xlf", text, translate=lambda request: swap[request.text]).data
    assert b'>B\nA<x ctype="lb"/>D<x equiv-text=" "/>C</target>' in data


def test_codes_survive_any_model():
    rng = random.Random(1)

    def scrambled(request):
        parts = re.findall(r"<[^<>]*>|\w+", request.text)
        parts += rng.sample([*parts, "<g9>", "&\x01"], rng.randrange(2))
        return " ".join(rng.sample(parts, len(parts) - (rng.random() < 0.2)))

    source = '<sc id="1"/>a<pc id="2">b<ec startRef="1"/><pc id="3">c</pc></pc><ph id="4"/>'
    text = version_2(f"<segment><source>{source}</source></segment>" * 300)
    for segment in ElementTree.fromstring(shouted("a.xlf", text, translate=scrambled).data).iter():
        if segment.tag == "target":
            codes = [code.tag + code.get("id", "") for code in segment.iter()]
            assert sorted(codes) == ["ec", "pc2", "pc3", "ph4", "sc1", "target"]
            assert codes.index("sc1") < codes.index("ec")


def test_a_character_that_the_encoding_lacks_is_a_reference():
    text = version_1("<source>a</source>").replace("?>", ' encoding="ISO-8859-1"?>')
    data = shouted("a.xlf", text.encode("latin-1"), translate=lambda *_: "„ä").data
    assert b"\xe9 -->" in data and b">&#8222;\xe4</target>" in data


def test_the_opposite_direction_is_refused():
    with pytest.raises(InputError, match="is for en to de, but the model translates de to en"):
        shouted("a.xlf", version_2("<segment><source>a</source></segment>"), ("de", "en"))
