"""TMX translation memories."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from hiero.corpus.inputs import TextPair
from hiero.corpus.languages import base_language, closest_language, distance, language_tag
from hiero.documents.dates import iso_date, unix_time
from hiero.documents.document import Document, UnsuitedError
from hiero.documents.format import Format
from hiero.documents.former import child_text
from hiero.documents.xml.codes import plain_text, split_codes
from hiero.documents.xml.elements import NOT_XML, Element, declared_encoding, read_elements
from hiero.documents.xml.pairs import segment_pair

_CONTEXT_TYPE = "x-context"


def _read(document: Document) -> Iterator[TextPair]:
    asked = wanted = document.options.direction or document.options.columns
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
        dated = [element]
        for side, (language, other) in enumerate((wanted, wanted[::-1]) if wanted else ()):
            # A bare code such as `zh` accepts another script than its likeliest only in a named
            # file, and only until the likeliest script has appeared there.
            strict = not document.is_named or any(
                distance(language, code, strict=True) is not None for code in found
            )
            if (index := closest_language(language, other, codes, strict=strict)) is not None:
                sides[side] = variants[index].child("seg")
                dated += [variants[index]] * side
        pair = segment_pair(document, sides, {}, element.line)
        has_pairs = has_pairs or bool(pair.source and pair.targets[0])
        yield replace(pair, context=_context(element), date=_date(dated))
    if found and not has_pairs:
        both = " and ".join(wanted or ("a source", "a target"))
        raise UnsuitedError(
            f"{document.path}: no unit has both {both}; its languages are {', '.join(found)[:200]}"
        )


def _context(unit: Element) -> str | None:
    found = (one for one in unit.children("prop") if one.attributes.get("type") == _CONTEXT_TYPE)
    return next((plain_text(split_codes(one, {})) for one in found), None)


def _date(elements: list[Element]) -> int | None:
    """The latest date of a unit and of its target."""
    names = "changedate", "creationdate"
    dates = (unix_time(one.attributes.get(name, "")) for one in elements for name in names)
    return max((date for date in dates if date is not None), default=None)


def write_tmx(pairs: Iterable[TextPair], languages: tuple[str, str]) -> Iterator[str]:
    """A memory, in pieces. A character that XML cannot hold becomes a space."""
    from xml.sax.saxutils import escape, quoteattr

    def content(text: str) -> str:
        return escape(NOT_XML.sub(" ", text), {"\r": "&#13;"})

    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        '<header creationtool="hiero" creationtoolversion="1" segtype="sentence" o-tmf="hiero" '
        f'adminlang="en" srclang={quoteattr(languages[0])} datatype="plaintext"/>\n<body>\n'
    )
    for pair in pairs:
        yield f'<tu changedate="{iso_date(pair.date, is_basic=True)}">' if pair.date else "<tu>"
        if pair.context:
            yield f'<prop type="{_CONTEXT_TYPE}">{content(pair.context)}</prop>'
        for language, text in zip(languages, (pair.source, pair.targets[0]), strict=True):
            yield f"<tuv xml:lang={quoteattr(language)}><seg>{content(text)}</seg></tuv>"
        yield "</tu>\n"
    yield "</body>\n</tmx>\n"


def _only_languages(
    document: Document,
    unit: Element,
    codes: list[str],
    declared_source: str,
    chosen: tuple[str, str] | None,
) -> tuple[str, str] | None:
    """Chooses (source, target) when the user gave no languages. The memory must have only two.

    `codes` are the languages seen so far. Returns None until there are two.
    """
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


def _read_formerly(document: Document) -> Iterator[TextPair]:
    """Reads a memory as hiero 0.1 did. `hiero.documents.former` says why."""
    wanted = document.options.columns or document.options.languages
    declared = ""
    for element in read_elements(document.chunks(declared_encoding), document.path, "tmx", ("tu",)):
        declared = base_language(element.attributes.get("srclang", declared))
        variants = element.children("tuv")
        tags = [language_tag(variant.attributes.get("lang", "")) for variant in variants]
        if not wanted and len(bases := list(dict.fromkeys(map(base_language, tags)))) == 2:
            wanted = (bases[1], bases[0]) if bases[1] == declared else (bases[0], bases[1])
        if wanted:
            source, target = (
                _former_variant(*wanted, tags),
                _former_variant(wanted[1], wanted[0], tags),
            )
            if source is not None and target is not None:
                sides = child_text(variants[source], "seg"), child_text(variants[target], "seg")
                yield document.pair(*sides, element.line)


def _former_variant(wanted: str, other: str, tags: list[str]) -> int | None:
    """The index in `tags` of the language that hiero 0.1 took for `wanted`."""
    base = base_language(wanted)
    near = [base, *(tag for tag in tags if base_language(tag) == base)]
    choices = [language_tag(wanted), *(near if base != base_language(other) else ())]
    return next((tags.index(tag) for tag in choices if tag in tags), None)


TMX = Format(
    name="tmx",
    label="TMX",
    suffixes=(".tmx",),
    possible_suffixes=(".xml",),
    recognizes=lambda head: head.xml_root == "tmx",
    read=_read,
    read_formerly=_read_formerly,
)
