"""Notes of confidence, and the minimum. To `shouted`, a word that starts with zz is unknown."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from bitexts import msgfmt, read_back, shouted

from hiero.documents.drafts import Doubt, Draft, review_note

HEADER = 'msgid ""\nmsgstr "Language: de\\nContent-Type: text/plain; charset=UTF-8\\n"\n\n'
SURE = "hiero: confidence 0.800"
UNSURE = 'hiero: confidence 0.300; unknown "zz"'
SENTENCES = '<mrk mtype="seg" mid="1">{}</mrk> <mrk mtype="seg" mid="2">{}</mrk>'.format
SEGMENTED = f"<source>a. zz</source><seg-source>{SENTENCES('a.', 'zz')}</seg-source>"


def filled(name, text, min_confidence=0):
    return shouted(name, text, min_confidence=min_confidence).data.decode()


def version_1(unit):
    return f'<xliff xmlns:sdl="s"><file><trans-unit id="1">{unit}</trans-unit></file></xliff>'


def version_2(*sources, before=""):
    segments = "".join(f"<segment><source>{one}</source></segment>" for one in sources)
    return f'<xliff trgLang="de"><file><unit id="1">{before}{segments}</unit></file></xliff>'


def texts(xml, name):
    return [one.text for one in ElementTree.fromstring(xml).iterfind(f".//{{*}}{name}")]


def test_a_warning_is_told_by_its_source_words_or_else_by_its_targets():
    warnings = [("dropped", (2, 3), None), ("added", None, (2, 4)), ("negation", (0, 1), (0, 1))]
    assert review_note([Draft.of("a b", "A XY", 0.5, warnings)]) == (
        'hiero: confidence 0.500; negation "a"; dropped "b"; added "XY"'
    )


def test_a_note_is_one_short_line():
    doubts = [Doubt("doubtful", "a\n<g1>b</g1>\x07"), Doubt("added", "c" * 99), Doubt("added", "")]
    doubts += (Doubt("unknown", word) for word in "ddefg")
    assert review_note([Draft("", 0.9, tuple(doubts)), Draft("", 0.25)]) == (
        f'hiero: confidence 0.250; doubtful "a b"; added "{"c" * 40}..."; added; '
        'unknown "d"; unknown "e"; 2 more'
    )


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_po_entry_that_is_filled_again_has_one_comment(newline):
    entry = '# Mine.\n{}#. Theirs.\n{}msgid "zz"\nmsgstr "{}"\n'.replace("\n", newline).format
    header, note, flag = (
        one.replace("\n", newline) for one in (HEADER, f"# {UNSURE}\n", "#, fuzzy\n")
    )
    expected = header + entry(note, flag, "ZZ")
    assert filled("a.po", header + entry("", "", "")) == expected
    assert filled("a.po", header + entry(f"# {SURE}{newline}", flag, "")) == expected


@pytest.mark.skipif(not shutil.which("msgmerge"), reason="gettext is not installed")
def test_gettext_accepts_the_comment_and_keeps_it(tmp_path):
    template = HEADER + 'msgid "zz\\\\"\nmsgstr ""\n'
    catalogue = filled("a.po", template)
    assert msgfmt(catalogue, "--use-fuzzy", "--check-format").returncode == 0
    (tmp_path / "a.pot").write_text(template)
    command = ["msgmerge", "--quiet", "-", tmp_path / "a.pot"]
    merged = subprocess.check_output(command, input=catalogue, text=True)
    assert merged.endswith('unknown "zz\\"\n#, fuzzy\nmsgid "zz\\\\"\nmsgstr "ZZ\\\\"\n')


def test_the_least_confident_plural_form_leaves_the_whole_entry_as_it_was():
    weak = '#,c-format\nmsgid "a"\nmsgid_plural "zz"\nmsgstr[0]  ""\nmsgstr[1] "" ""\n'
    result = shouted("a.po", f'{HEADER}{weak}\nmsgid "b"\nmsgstr ""\n', min_confidence=0.8)
    assert result.data.decode() == f'{HEADER}{weak}\n# {SURE}\n#, fuzzy\nmsgid "b"\nmsgstr "B"\n'
    assert (result.counts.filled, result.counts.kept, result.counts.withheld) == (1, 0, 1)


@pytest.mark.parametrize(
    "text",
    [
        version_1('<source>zz</source><target state="new"/>').replace("id=", 'approved="yes" id='),
        version_1(SEGMENTED),
        version_2("zz").replace(' trgLang="de"', ""),
    ],
)
def test_a_weak_xliff_unit_stays_as_it_was(text):
    result = shouted("a.xlf", text, min_confidence=0.5)
    assert (result.data.decode(), result.counts.filled, result.counts.withheld > 0) == (
        text,
        0,
        True,
    )


def test_version_1_keeps_the_users_text_as_text_and_has_one_note(tmp_path):
    once = filled("a.xlf", version_1("<source>zz&amp;&lt;</source><note>Mine.</note>"))
    assert texts(once, "note") == ["Mine.", 'hiero: confidence 0.300; unknown "zz&<"']
    assert filled("a.xlf", re.sub("<target.*</target>", "", once)) == once
    reviewed = once.replace("needs-review-translation", "translated")
    assert read_back(tmp_path / "a.xlf", reviewed) == [("zz&<", "ZZ&<")]


@pytest.mark.parametrize(
    ("before", "children", "theirs"),
    [
        ("", ["notes"], []),
        ("<notes/>", ["notes"], []),
        ("<notes><note>Mine.</note></notes>", ["notes"], ["Mine."]),
        ('<m:x xmlns:m="m"/><originalData/>', ["{m}x", "notes", "originalData"], []),
    ],
)
def test_version_2_has_a_note_for_each_segment_where_the_schema_wants_it(before, children, theirs):
    partly = filled("a.xlf", version_2("a", "zz", before=before), 0.5)
    assert "<segment><source>zz</source></segment>" in partly
    assert texts(partly, "note") == [*theirs, f"Segment 1, {SURE}"]
    wholly = filled("a.xlf", re.sub("<target.*</target>", "", partly))
    assert texts(wholly, "note") == [*theirs, f"Segment 1, {SURE}", f"Segment 2, {UNSURE}"]
    unit = ElementTree.fromstring(wholly).find(".//unit")
    assert [one.tag for one in unit] == [*children, "segment", "segment"]


def test_trados_is_decided_for_each_sentence():
    records = '<sdl:seg id="1"><sdl:value key="k">v</sdl:value></sdl:seg><sdl:seg id="2"/>'
    text = version_1(f"{SEGMENTED}<sdl:seg-defs>{records}</sdl:seg-defs>")
    partly = filled("a.sdlxliff", text, 0.5)
    assert f"<target>{SENTENCES('A.', '')}</target>" in partly and '<sdl:seg id="2"/>' in partly
    wholly = filled("a.sdlxliff", partly.replace(">A.<", "><"))
    assert texts(wholly, "value") == ["v", SURE, UNSURE]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "one\n\nweak\nzz\n\ntwo\n"),
        ("a.html", "<p>one</p>\n<p>weak<br>zz</p><p>two</p>"),
        ("a.html", "<ul><li>one<li>weak zz<ul><li>two</ul></ul>"),
        ("a.md", "# one\n\nweak  \nzz\n\ntwo\n"),
        ("a.md", "- one\n- weak\n  zz\n- two\n"),
        ("a.md", "| one | weak zz |\n|---|---|\n| two | 1 |\n"),
        ("a.md", "one [1]\n\nweak zz\n\ntwo\n\n[1]: /2\n"),
        ("a.srt", "0:01 --> 0:02\none two.\n\n0:03 --> 0:04\nweak\nzz\n"),
    ],
)
def test_a_document_keeps_only_its_weak_paragraph_or_cue(name, text):
    result = shouted(name, text, min_confidence=0.5)
    assert result.data.decode() == text.replace("one", "ONE").replace("two", "TWO")
    assert result.counts.withheld == 1


def test_tokenised_text_is_decided_for_each_line():
    result = shouted("a.txt", "one\n weak zz\n\ntwo", None, min_confidence=0.5)
    assert (result.data, result.counts.withheld) == (b"ONE\n weak zz\n\nTWO", 1)
