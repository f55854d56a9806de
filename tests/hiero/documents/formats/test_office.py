import re
import zipfile
from io import BytesIO
from xml.etree import ElementTree

import pytest
from bitexts import shouted

from hiero.errors import InputError


def archive(members):
    with zipfile.ZipFile(data := BytesIO(), "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, text in members.items():
            zipped.writestr(name, text, zipfile.ZIP_STORED if name == "mimetype" else None)
    return data.getvalue()


def backwards(request):
    """Shouts, and reverses the order of the words and of the tagged phrases."""
    units = re.findall(r"<g(?:\d+)>.*?</g\d+>(?:</g\d+>)*|\S+", request.text)
    return re.sub(
        r"<[^>]*>|(\w+)", lambda one: (one[1] or "").upper() or one[0], " ".join(units[::-1])
    )


def run(text, properties=""):
    return f'<w:r>{properties}<w:t xml:space="preserve">{text}</w:t></w:r>'


def word(body):
    document = f'<w:document xmlns:w="w"><w:body>{body}</w:body></w:document>'
    data = archive({"word/document.xml": document, "word/media/a.gz": b"\x1f\x8b not gzip"})
    result = zipfile.ZipFile(BytesIO(shouted("a.docx", data, translate=backwards).data))
    assert result.read("word/media/a.gz") == b"\x1f\x8b not gzip"
    ElementTree.fromstring(text := result.read("word/document.xml").decode())
    return text.partition("<w:body>")[2].partition("</w:body>")[0]


def test_words_keep_their_formatting_in_word():
    bold, style = "<w:rPr><w:b/></w:rPr>", '<w:pPr><w:pStyle w:val="a"/></w:pPr>'
    mark = '<w:bookmarkStart w:id="1"/>', '<w:bookmarkEnd w:id="1"/>'
    link = '<w:hyperlink w:anchor="x">{}</w:hyperlink>'.format
    source = (
        f"<w:p>{style}{run('op')}<w:proofErr/>{mark[0]}{mark[1]}{run('en all ')}{run('big', bold)}"
        f"{run(' ')}{link(run('files'))}</w:p>"
    )
    assert word(source) == (
        f"<w:p>{style}{mark[0]}{link(run('FILES'))}{run(' ')}{run('BIG', bold)}"
        f"{run(' ALL OPEN')}{mark[1]}</w:p>"
    )


def test_a_field_stays_whole_and_a_text_box_is_translated():
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    field = f"{begin}<w:r><w:instrText>page</w:instrText></w:r>{separate}{run('1')}{end}"
    box = "<w:r><w:drawing><w:p>{}</w:p></w:drawing></w:r>".format
    source = f"<w:p>{box(run('a box'))}{run('see ')}{field}</w:p>"
    assert word(source) == f"<w:p>{box(run('BOX A'))}{field}{run(' SEE')}</w:p>"


def test_opendocument():
    content = '<o:document-content xmlns:o="o" xmlns:t="t">{}</o:document-content>'.format
    text = "<t:h>{}</t:h><t:p>{} <t:span>{}</t:span><t:note><t:p>{}</t:p></t:note></t:p>".format
    members = {"mimetype": "odt", "content.xml": content(text("a &amp; b", "open", "it", "c"))}
    result = zipfile.ZipFile(BytesIO(shouted("a.odt", archive(members)).data))
    assert (result.namelist()[0], result.infolist()[0].compress_type) == ("mimetype", 0)
    assert result.read("content.xml").decode() == content(text("A &amp; B", "OPEN", "IT", "C"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xd0\xcf\x11\xe0", "is damaged, has a password"),
        (archive({"a": ""}), "no document"),
        (archive({"word/document.xml": "<a>\n<b></a>"}), "document.xml:2: is not well-formed"),
    ],
)
def test_what_is_no_document_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        shouted("a.docx", data)
