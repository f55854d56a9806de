"""Translation memories (TMX) and translation jobs (XLIFF 1 and 2)."""

from collections.abc import Iterator, Mapping, Sequence

from hiero.corpus.inputs import TextPair
from hiero.corpus.languages import base_language, closest_language, distance
from hiero.corpus.lines import is_blank
from hiero.documents.document import Document, UnsuitedError
from hiero.documents.formats.xliff.states import State
from hiero.documents.formats.xliff.units import read_units
from hiero.documents.xml.codes import plain_text, split_codes
from hiero.documents.xml.elements import Element, declared_encoding, read_elements
from hiero.documents.xml.tags import Tags, tagged_text


def read_tmx(document: Document) -> Iterator[TextPair]:
    asked = wanted = document.wanted.direction or document.wanted.columns
    declared = ""
    found: dict[str, None] = {}
    has_pairs = False
    for element in read_elements(document.chunks(declared_encoding), document.path, "tmx", ("tu",)):
        declared = element.attributes.get("srclang", declared)
        if element.name != "tu":
            continue
        variants = element.children("tuv")
        codes = [variant.attributes.get("lang", "") for variant in variants]
        found.update(dict.fromkeys(codes))
        if not asked:
            wanted = _only_languages(document, element, list(found), declared, wanted)
        sides: list[Element | None] = [None, None]
        for side, (language, other) in enumerate((wanted, wanted[::-1]) if wanted else ()):
            # Once the likeliest script has been seen, a unit without it has no stand-in.
            strict = not document.is_named or any(
                distance(language, code, strict=True) is not None for code in found
            )
            if (index := closest_language(language, other, codes, strict=strict)) is not None:
                sides[side] = variants[index].child("seg")
        pair = _pair(document, sides, {}, element.line)
        has_pairs = has_pairs or bool(pair.source and pair.targets[0])
        yield pair
    if found and not has_pairs:
        both = " and ".join(wanted or ("a source", "a target"))
        raise UnsuitedError(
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
    languages: list[str] = []
    for code in codes:
        if all(distance(known, code) is None for known in languages):
            languages.append(code)
    if len(languages) > 2:
        bases = list(map(base_language, languages))
        names = ", ".join(bases if len(set(bases)) == len(bases) else languages)
        raise document.error(
            unit.line, f"has {names[:200]}; choose two with --columns SOURCE,TARGET"
        )
    if chosen or len(languages) < 2:
        return chosen
    first, second = languages
    if closest_language(second, first, [declared_source]) is not None:
        first, second = second, first
    document.target_language = second
    return first, second


def read_xliff(document: Document) -> Iterator[TextPair]:
    """Each `file` of version 1 has its own languages; those in others are passed over."""
    unsuited, has_suited = None, False
    for unit in read_units(document.chunks(declared_encoding), document.path):
        try:
            reverse = document.is_reversed(*unit.languages)
        except UnsuitedError as error:
            unsuited = unsuited or error
            continue
        has_suited = True
        for segment in unit.segments:
            target = segment.target
            if target and segment.state < State.CONFIRMED:
                document.unconfirmed += bool(target.content)
                target = None
            sides = (target, segment.source) if reverse else (segment.source, target)
            yield _pair(document, sides, unit.original_data, segment.holder.line)
    if unsuited and not has_suited:
        raise unsuited


def _pair(
    document: Document, sides: Sequence[Element | None], data: Mapping[str, str], line: int
) -> TextPair:
    pieces = [split_codes(side, data) if side else [] for side in sides]
    texts = list(map(plain_text, pieces))
    if document.wanted.tags and any(not isinstance(one, str) for side in pieces for one in side):
        tags = Tags(pieces[0])
        texts = [
            "" if is_blank(text) else tagged_text(side, tags.of(side))
            for text, side in zip(texts, pieces, strict=True)
        ]
    return document.pair(texts[0], texts[1], line)
