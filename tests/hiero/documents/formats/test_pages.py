"""What is done to a whole page of HTML or Markdown, beyond translating its prose."""

import pytest
from bitexts import shouted

from hiero.documents.formats.html.charset import declared_charset

WORDS = {"open": "öffnen", "close": "<zu>'\"", "Set up": "Richte ein"}


def translated(name, text, language="de"):
    def translate(request):
        if request.format == "text":
            return WORDS.get(request.text, request.text)
        return request.text.replace("# Set up", "# Richte ein")

    return shouted(name, text, ("en", language), translate).data.decode()


def test_attributes_that_readers_see_are_translated():
    page = (
        '<img alt={0} src=open><input type=button value={0}><input value=open><a title="{1}">x</a>'
        "<p translate=no><img alt=open></p><img lang=fr alt=open>"
        "<meta name=description content={0}>"
    )
    after = page.format('"öffnen"', "&lt;zu&gt;'&quot;")
    assert translated("a.html", page.format("open", "close")) == after


def test_the_language_is_declared_and_an_undeclared_page_stays_ascii():
    page = "<html lang='{0}'><p lang={1} title={2}>x<i lang=fr>y</i></p></html>"
    after = page.format("de", '"de"', '"&#246;ffnen"')
    assert translated("a.html", page.format("en-US", "en", "open")) == after
    assert translated("a.html", "<html>x", "he") == '<html lang="he" dir="rtl">x'


@pytest.mark.parametrize(
    ("head", "charset"),
    [
        ('<meta name=description content="encoding=auto charset=koi8-r">', None),
        ('<!-- <meta charset=koi8-r> --><meta charset="x-sjis">', b"cp932"),
        ("<meta charset=nonsense><meta charset=latin1>", b"cp1252"),
        ('<META content="text/html; charset=windows-874" HTTP-EQUIV=Content-Type>', b"cp874"),
        ('<a title="<meta charset=koi8-r>">', None),
    ],
)
def test_the_charset_is_found_as_browsers_find_it(head, charset):
    assert declared_charset(head.encode()) == charset


def test_links_follow_their_headings():
    text = "[a](#{0}) [b](#{0}-1) [c](#x) `[d](#set-up)`\n\n# {1}\n\n## {1}\n"
    assert translated("a.md", text.format("set-up", "Set up")) == text.format(
        "richte-ein", "Richte ein"
    )
