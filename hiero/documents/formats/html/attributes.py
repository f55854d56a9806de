"""The attributes of a page that its readers see, and those that declare its language."""

import html
import re
from collections.abc import Iterator, Mapping

from hiero.corpus.languages import base_language, text_direction
from hiero.documents.filling import Filling
from hiero.edits import spliced
from hiero.text.markup.elements import asks_for_translation
from hiero.text.markup.finding import find_markup
from hiero.text.markup.html import TAG, Attribute, attributes
from hiero.text.markup.masks import masked
from hiero.text.markup.templates import template_masks

_TAG = re.compile(TAG)
_EVERYWHERE = (
    *("title", "alt", "placeholder", "label", "abbr", "summary"),
    *("aria-label", "aria-description", "aria-placeholder", "aria-roledescription"),
    "aria-valuetext",
)
_DESCRIPTIONS = re.compile(r"(?i)keywords|(?:(?:og|twitter):)?(?:description|title|image:alt)")
_CODE = re.compile(r"\{%|<\?|<%")
"""A template's statement, in which quotation marks and entities have another meaning."""


def declared_language(page: str) -> str | None:
    root = re.search(r"(?i)<html[\s>]", page)
    tag = _TAG.match(page, root.start()) if root else None
    own = attributes(tag) if tag else {}
    code = next((own[name].value for name in ("lang", "xml:lang") if name in own), "")
    return code if re.fullmatch(r"[A-Za-z]{2,3}(?:[-_]\w+)*", code) else None


def with_attributes_translated(page: str, filling: Filling, source: str, target: str) -> str:
    language, shown = base_language(source), masked(page, template_masks(page))
    edits: list[tuple[int, int, str]] = []
    for span in find_markup(page, "html", language):
        tag = _TAG.match(shown, span.start, span.end)
        if not tag or tag["slash"]:
            continue
        name, own = tag["name"].lower(), attributes(tag)
        if asks_for_translation(name, own, language) is False:
            continue
        edits += _declarations(tag, own, language, target.replace("_", "-"))
        for key in _seen(name, own):
            _, start, end = own[key]
            quote = page[start] if page.startswith(("'", '"'), start) and start < end else ""
            text = html.unescape(page[start + len(quote) : end - len(quote)])
            if any(map(str.isalpha, text)) and not _CODE.search(text):
                draft = filling.translate_message(text)
                if draft.text != text and filling.admits([draft]):
                    edits.append((start, end, _quoted(draft.text, quote or '"')))
    return spliced(page, edits)


def _seen(name: str, own: Mapping[str, Attribute]) -> Iterator[str]:
    def value(key: str) -> str:
        return own[key].value.lower() if key in own else ""

    # The title of a style sheet is its name.
    yield from (key for key in _EVERYWHERE if key in own and name not in ("link", "style"))
    # The value of a button that has a name is sent to the server.
    is_button = value("type") in ("button", "reset") or (
        value("type") == "submit" and "name" not in own
    )
    if name == "input" and is_button and "value" in own:
        yield "value"
    is_description = _DESCRIPTIONS.fullmatch(value("name") or value("property"))
    if name == "meta" and is_description and "content" in own:
        yield "content"


def _declarations(
    tag: re.Match[str], own: Mapping[str, Attribute], source: str, target: str
) -> Iterator[tuple[int, int, str]]:
    is_root = tag["name"].lower() == "html"
    for key in own.keys() & {"lang", "xml:lang"}:
        value, start, end = own[key]
        is_written = start < end and tag.string[start:end].strip("\"'") != "x" * len(value)
        if base_language(value) == source or (is_root and is_written):
            yield start, end, _quoted(target, "'" if tag.string[start] == "'" else '"')
    direction, at = text_direction(target), tag.end("name")
    if is_root and "lang" not in own:
        yield at, at, f' lang="{target}"'
    if is_root and "dir" in own and own["dir"].value.lower() in {"ltr", "rtl"} - {direction}:
        yield own["dir"].start, own["dir"].end, f'"{direction}"'
    elif is_root and "dir" not in own and direction == "rtl":
        yield at, at, ' dir="rtl"'


def _quoted(text: str, quote: str) -> str:
    entity = "&quot;" if quote == '"' else "&#39;"
    return quote + html.escape(text, quote=False).replace(quote, entity) + quote
