import pytest
from bitexts import shouted

from hiero.documents.detection import format_to_fill
from hiero.documents.pretranslating import list_requests
from hiero.errors import InputError

CUES = (
    "1\n00:00:01,000 --> 00:00:02,500 x1:4\n{\\an8}<i>one\ntwo</i>\n\n"
    "2\n00:00:03,000 --> 00:00:04,000\n- who?\n- me.\n"
    "3\n00:00:05,000 --> 00:00:06,000\n\n"
    "4\n00:00:07,000 --> 00:00:08,000\n1984\nend"
)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_subtitles_keep_their_numbers_and_times(newline):
    before = "\ufeff" + CUES.replace("\n", newline)
    after = before
    for word in ("one", "two", "who", "me", "end"):
        after = after.replace(word, word.upper())
    assert shouted("a.srt", before).data.decode() == after


def test_a_wrapped_cue_is_one_text_and_each_speaker_another():
    texts = [request.text for request in list_requests("a.srt", CUES.encode(), ("en", "de"))]
    assert texts == ["one\ntwo", "who?", "me.", "1984\nend"]


@pytest.mark.parametrize(
    ("name", "data", "format"),
    [
        ("a.POT", b"", "po"),
        ("-", b'# x\nmsgid "a"\nmsgstr ""', "po"),
        ("a.xml", b"<?xml version='1.0'?><!-- <html> --><xliff>", "xliff"),
        ("index", b"<!DOCTYPE html>\n<HTML lang=en>", "html"),
        ("README", b"Hello", "text"),
    ],
)
def test_the_format_is_known_by_suffix_or_content(name, data, format):
    assert format_to_fill(name, data).name == format


@pytest.mark.parametrize(
    ("name", "block"),
    [("a.html", "<p>line {}</p>\n"), ("a.md", "line {}\n\n"), ("a.txt", "line {}\r\n\r\n")],
)
def test_a_long_document_is_asked_for_in_sections(name, block):
    text = "".join(map(block.format, range(400)))
    assert len(list_requests(name, text.encode(), ("en", "de"))) > 2
    assert shouted(name, text).data.decode() == text.replace("line", "LINE")


def test_html_keeps_its_encoding():
    data = b'<meta charset="iso-8859-1"><p>\x93a\x94</p>'
    result = shouted("a.html", data, translate=lambda one: one.text.replace("a”", "ä猫”"))
    assert result.data == b'<meta charset="iso-8859-1"><p>\x93\xe4&#29483;\x94</p>'


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.pptx", b"PK\x03\x04", "a.pptx: is not a PO, XLIFF"),
        ("a.txt", b"a\n\xe4", "a.txt:2: invalid UTF-8"),
        ("a.txt", b"some\0thing", "a.txt: is not text"),
        ("a.srt", b"Hello\n", "a.srt: has no times"),
        ("a.xlf", b"<xliff>\n<file>", "a.xlf:2: is not well-formed"),
    ],
)
def test_bad_files(name, data, message):
    with pytest.raises(InputError, match=message):
        shouted(name, data)
