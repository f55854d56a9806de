"""Reading XLIFF as hiero 0.1 did. `hiero.documents.former` says why."""

from collections.abc import Iterator

from hiero.corpus.inputs import TextPair
from hiero.documents.document import Document
from hiero.documents.formats.xliff.units import UNITS
from hiero.documents.former import child_text, is_reversed
from hiero.documents.xml.elements import declared_encoding, read_elements

_UNTRANSLATED = ("new", "needs-translation")


def read_xliff(document: Document) -> Iterator[TextPair]:
    reverse = False
    for element in read_elements(document.chunks(declared_encoding), document.path, "xliff", UNITS):
        attributes = element.attributes
        if language := attributes.get("source-language") or attributes.get("srcLang"):
            other = attributes.get("target-language") or attributes.get("trgLang")
            reverse = is_reversed(document, language, other)
        if attributes.get("translate") == "no":
            continue
        for segment in [element] if element.name == "trans-unit" else element.children("segment"):
            if any(t.attributes.get("state") in _UNTRANSLATED for t in segment.children("target")):
                continue
            sides = child_text(segment, "source"), child_text(segment, "target")
            yield document.pair(*(sides[::-1] if reverse else sides), segment.line)
