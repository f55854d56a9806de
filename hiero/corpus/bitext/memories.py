"""Translation memories (TMX) and translation jobs (XLIFF 1 and 2)."""

import re
from collections.abc import Iterator

from hiero.corpus.bitext.document import Document
from hiero.corpus.bitext.elements import Element, read_elements
from hiero.corpus.languages import base_language, closest_language
from hiero.corpus.reading import TextPair
from hiero.errors import InputError

# These hold the original document's markup; other inline elements hold text.
_CODES = ("bpt", "ept", "it", "ph", "ut", "x")
_LINE_BREAK = re.compile(r"(xlf:)?lb|<br\b.*", re.IGNORECASE)
_UNTRANSLATED = ("new", "needs-translation")


def read_tmx(document: Document) -> Iterator[TextPair]:
    wanted = document.columns or document.languages
    declared = ""
    found: dict[str, None] = {}
    has_pairs = False
    for element in read_elements(document, "tmx", ("tu",)):
        declared = element.attributes.get("srclang", declared)
        if element.name != "tu":
            continue
        variants = element.children("tuv")
        codes = [variant.attributes.get("lang", "") for variant in variants]
        found.update(dict.fromkeys(codes))
        if not (document.columns or document.languages):
            wanted = _only_languages(document, element, list(found), declared, wanted)
        sides = ["", ""]
        for side, (language, other) in enumerate((wanted, wanted[::-1]) if wanted else ()):
            if (index := closest_language(language, other, codes)) is not None:
                sides[side] = _text(variants[index], "seg")
        has_pairs = has_pairs or all(sides)
        yield document.pair(sides[0], sides[1], element.line)
    if found and not has_pairs:
        both = " and ".join(wanted or ("a source", "a target"))
        raise InputError(
            f"{document.path}: no unit has both {both}; its languages are {', '.join(found)[:200]}"
        )


def _only_languages(
    document: Document,
    unit: Element,
    codes: list[str],
    declared_source: str,
    chosen: tuple[str, str] | None,
) -> tuple[str, str] | None:
    """The direction of a memory for which none was asked: it must have just two languages."""
    bases = list(dict.fromkeys(map(base_language, codes)))
    if len(bases) > 2:
        raise document.error(
            unit.line, f"has {', '.join(bases)[:200]}; choose two with --columns SOURCE,TARGET"
        )
    if chosen or len(bases) < 2:
        return chosen
    first, second = bases
    return (second, first) if second == base_language(declared_source) else (first, second)


def read_xliff(document: Document) -> Iterator[TextPair]:
    reverse = False
    for element in read_elements(document, "xliff", ("trans-unit", "unit")):
        attributes = element.attributes
        if source_language := attributes.get("source-language") or attributes.get("srcLang"):
            target_language = attributes.get("target-language") or attributes.get("trgLang")
            reverse = document.is_reversed(source_language, target_language)
        if attributes.get("translate") == "no":
            continue
        for segment in [element] if element.name == "trans-unit" else element.children("segment"):
            source, target = _text(segment, "source"), _text(segment, "target")
            if any(t.attributes.get("state") in _UNTRANSLATED for t in segment.children("target")):
                target = ""
            if reverse:
                source, target = target, source
            yield document.pair(source, target, segment.line)


def _text(parent: Element, name: str) -> str:
    return " ".join(map(_inline_text, parent.children(name)))


def _inline_text(item: Element | str) -> str:
    if isinstance(item, str):
        return item
    text = "".join(map(_inline_text, item.content))
    if item.name not in _CODES:
        return text
    return " " if any(map(_LINE_BREAK.fullmatch, (text, *item.attributes.values()))) else ""
