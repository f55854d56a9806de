"""TBX termbases, in the layouts of 2008 and of 2019."""

from collections.abc import Iterator
from itertools import chain

from hiero.corpus.inputs import TextPair
from hiero.corpus.languages import closest_language
from hiero.documents.document import Document, UnsuitedError
from hiero.documents.format import Format
from hiero.documents.xml.codes import plain_text, split_codes
from hiero.documents.xml.elements import Element, declared_encoding, read_elements, root_name

_CONCEPTS = ("termEntry", "conceptEntry")
_NOT_TO_USE = ("deprecated", "superseded", "notrecommended", "obsolete", "forbidden")


def _read(document: Document) -> Iterator[TextPair]:
    """Each of a concept's source terms is paired with its best target term."""
    wanted, chunks = document.options.direction, document.chunks(declared_encoding)
    head = next(chunks)
    root = "tbx" if root_name(head) == "tbx" else "martif"
    found: dict[str, None] = {}
    has_pairs = False
    for concept in read_elements(chain([head], chunks), document.path, root, _CONCEPTS):
        sides = [*concept.children("langSet"), *concept.children("langSec")]
        codes = [side.attributes.get("lang", "") for side in sides]
        found.update(dict.fromkeys(codes))
        if not wanted and len(codes) == 2:
            wanted = codes[0], codes[1]
        places = [closest_language(*one, codes) for one in (wanted, wanted[::-1])] if wanted else []
        terms = [_terms(sides[at]) for at in places if at is not None]
        if len(terms) == 2 and terms[1]:
            has_pairs = True
            yield from (document.pair(source, terms[1][0], concept.line) for source in terms[0])
    if found and not has_pairs:
        both = " and ".join(wanted or ("a source", "a target"))
        raise UnsuitedError(
            f"{document.path}: no concept has both {both}; "
            f"its languages are {', '.join(found)[:200]}"
        )


def _terms(language: Element) -> list[str]:
    """The terms that may be used, the preferred ones first."""
    ranked = []
    for group in language.elements:
        inner = list(group.descendants())
        notes = " ".join(_text(one) for one in inner if one.name == "termNote").lower()
        if not any(word in notes for word in _NOT_TO_USE):
            ranked += [
                ("preferred" not in notes, _text(one)) for one in inner if one.name == "term"
            ]
    return [term for _, term in sorted(ranked, key=lambda one: one[0]) if term.strip()]


def _text(element: Element) -> str:
    return plain_text(split_codes(element, {}))


TBX = Format(
    name="tbx",
    label="TBX",
    suffixes=(".tbx",),
    possible_suffixes=(".xml",),
    recognizes=lambda head: head.xml_root in ("martif", "tbx"),
    read=_read,
)
