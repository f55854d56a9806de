"""Declares the HTML format."""

from hiero.documents.document import UnsuitedError
from hiero.documents.filling import Filling
from hiero.documents.format import Format
from hiero.documents.formats.html.charset import declared_charset, is_undeclared_page
from hiero.documents.prose import fill_prose
from hiero.documents.text_files import text_filler


def _fill(page: str, filling: Filling) -> str:
    from hiero.documents.formats.html import attributes

    try:
        filling.check_languages(attributes.declared_language(page), None)
    except UnsuitedError as error:
        if not filling.is_named:
            raise
        filling.notes.append(f"{error}; it is translated all the same")
    page = fill_prose(page, filling, "html")
    assert filling.languages is not None
    return attributes.with_attributes_translated(page, filling, *filling.languages)


HTML = Format(
    name="html",
    label="HTML",
    suffixes=(".html", ".htm", ".xhtml"),
    recognizes=lambda head: head.xml_root == "html",
    fill=text_filler(
        _fill, declared_charset, has_references=True, declares_ascii=is_undeclared_page
    ),
    is_prose=True,
)
