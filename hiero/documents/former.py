"""Files as hiero 0.1 read them, so that the pairs which it learned from them can be taken out.

It dropped inline codes, took guesses for translations, paired plural forms by their position,
kept numeric escapes as text, and knew a language by its first letters alone.
"""

import re
from collections.abc import Iterator

from hiero.corpus.inputs import TextPair
from hiero.corpus.languages import base_language, language_tag
from hiero.documents.document import Document
from hiero.documents.formats.gettext.messages import Message, header_field
from hiero.documents.formats.gettext.mo import read_messages
from hiero.documents.formats.gettext.pairs import po_messages
from hiero.documents.formats.gettext.strings import unescape
from hiero.documents.formats.xliff.units import UNITS
from hiero.documents.xml.elements import Element, declared_encoding, read_elements

_CODES = ("bpt", "ept", "it", "ph", "ut", "x")
_LINE_BREAK = re.compile(r"(xlf:)?lb|<br\b.*", re.IGNORECASE)
_ESCAPE = re.compile(r'\\[\\ntrvbf"]')
_UNTRANSLATED = ("new", "needs-translation")


def read_po(document: Document) -> Iterator[TextPair]:
    messages = po_messages(document, lambda body: _ESCAPE.sub(lambda m: unescape(m[0]), body))
    return _catalogue_pairs(document, messages)


def read_mo(document: Document) -> Iterator[TextPair]:
    data = document.head + document.rest.read()
    messages = read_messages(data, document.path, None, system_dependent=False)
    return _catalogue_pairs(document, messages)


def read_tmx(document: Document) -> Iterator[TextPair]:
    wanted = document.wanted.columns or document.wanted.languages
    declared = ""
    for element in read_elements(document.chunks(declared_encoding), document.path, "tmx", ("tu",)):
        declared = base_language(element.attributes.get("srclang", declared))
        variants = element.children("tuv")
        tags = [language_tag(variant.attributes.get("lang", "")) for variant in variants]
        if not wanted and len(bases := list(dict.fromkeys(map(base_language, tags)))) == 2:
            wanted = (bases[1], bases[0]) if bases[1] == declared else (bases[0], bases[1])
        if wanted:
            source, target = _closest(*wanted, tags), _closest(wanted[1], wanted[0], tags)
            if source is not None and target is not None:
                sides = _text(variants[source], "seg"), _text(variants[target], "seg")
                yield document.pair(*sides, element.line)


def read_xliff(document: Document) -> Iterator[TextPair]:
    reverse = False
    for element in read_elements(document.chunks(declared_encoding), document.path, "xliff", UNITS):
        attributes = element.attributes
        if language := attributes.get("source-language") or attributes.get("srcLang"):
            other = attributes.get("target-language") or attributes.get("trgLang")
            reverse = _is_reversed(document, language, other)
        if attributes.get("translate") == "no":
            continue
        for segment in [element] if element.name == "trans-unit" else element.children("segment"):
            if any(t.attributes.get("state") in _UNTRANSLATED for t in segment.children("target")):
                continue
            sides = _text(segment, "source"), _text(segment, "target")
            yield document.pair(*(sides[::-1] if reverse else sides), segment.line)


def _catalogue_pairs(document: Document, messages: Iterator[Message]) -> Iterator[TextPair]:
    reverse = False
    for message in messages:
        if message.is_header:
            language = header_field(message.targets[0], "Language")
            is_code = re.fullmatch(r"[a-z]{2,3}([-_@].+)?", language)
            reverse = _is_reversed(document, None, language if is_code else None)
        elif message.source and not message.is_fuzzy:
            for sides in zip((message.source, message.plural or ""), message.targets, strict=False):
                yield document.pair(*(sides[::-1] if reverse else sides), message.line)


def _is_reversed(document: Document, *found: str | None) -> bool:
    wanted = document.wanted.columns or document.wanted.languages or ()
    sides = zip(found, wanted, strict=False)
    return any(has and base_language(has) != base_language(want) for has, want in sides)


def _closest(wanted: str, other: str, tags: list[str]) -> int | None:
    base = base_language(wanted)
    near = [base, *(tag for tag in tags if base_language(tag) == base)]
    choices = [language_tag(wanted), *(near if base != base_language(other) else ())]
    return next((tags.index(tag) for tag in choices if tag in tags), None)


def _text(parent: Element, name: str) -> str:
    return " ".join(map(_inline_text, parent.children(name)))


def _inline_text(item: Element | str) -> str:
    if isinstance(item, str):
        return item
    text = "".join(map(_inline_text, item.content))
    if item.name not in _CODES:
        return text
    return " " if any(map(_LINE_BREAK.fullmatch, (text, *item.attributes.values()))) else ""
