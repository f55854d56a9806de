"""How each format writes text so that none of it is markup."""

import html
import re
from html.entities import html5
from typing import NamedTuple

from hiero.settings import TextFormat

LINE_BREAK = re.compile(r"(?<![^\S\r\n])[^\S\r\n]*+[\r\n]\s*+")
"""One or more line breaks, with the white space around them."""
_CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_REFERENCE = r"&(?:#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6}|\w{2,31});"
_IN_HTML = re.compile(rf"{_REFERENCE}|[&<>]")
_IN_MARKDOWN = re.compile(r"[\\`*\[\]|~]|(?<![^\W_])_|_(?![^\W_])|(?<!\S)#(?=#*+(?!\S))")
_TEMPLATE_TAG = re.compile(r"\{(?=[{%#]|\Z)")
_MARKDOWN_BLOCK = re.compile(r">|[-+](?!\S)|[-=+](?=[-=+ \t]*+$)|~(?=~~)|\d{1,9}[.)](?!\S)", re.M)
_IN_ICU = re.compile(r"'*+[{}][{}']*+|'\Z")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


class Syntax(NamedTuple):
    """The markup that a stretch of a translation will be read with."""

    format: TextFormat | None = None
    is_icu: bool = False

    @property
    def has_tags(self) -> bool:
        return self.format in ("html", "markdown")

    def inert(self, text: str, *, keeps_braces: bool = False) -> str:
        """Escapes text within a line. A character reference is text already, and stays."""
        if self.has_tags:
            text = _CONTROL.sub(" ", text)
        if self.format == "html":
            text = _IN_HTML.sub(_html_escape, text)
        elif self.format == "markdown":
            text = _IN_MARKDOWN.sub(r"\\\g<0>", text).replace("<", "&lt;")
        if keeps_braces:
            return text
        if self.is_icu:
            return _IN_ICU.sub(_icu_escape, text)
        return _TEMPLATE_TAG.sub("&#123;", text) if self.has_tags else text

    def inert_line_start(self, text: str, following: str = "") -> str:
        """Escapes `text` if at the start of a line, before `following`, it would begin a block."""
        found = _MARKDOWN_BLOCK.match(text + following) if self.format == "markdown" else None
        if not (found and text):
            return text
        at = found.end() - 1
        return f"{text[:at]}\\{text[at:]}" if at < len(text) else f"&#{ord(text[0])};{text[1:]}"


def without_added_controls(text: str, source: str) -> str:
    """Turns each control character that `source` lacks into a space."""
    return _CONTROL.sub(lambda found: found[0] if found[0] in source else " ", text)


def without_added_lines(text: str, source: str) -> str:
    """Turns into spaces the line breaks for which `source`, within its edges, has none."""
    spare = _count_breaks(source.strip())
    if _count_breaks(text.strip()) <= spare:
        return text

    def kept(found: re.Match[str]) -> str:
        nonlocal spare
        spare -= _count_breaks(found[0])
        return found[0] if spare >= 0 else " "

    before, core, after = text.partition(text.strip())
    return before + LINE_BREAK.sub(kept, core) + after


def _count_breaks(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def _html_escape(found: re.Match[str]) -> str:
    if len(text := found[0]) == 1:
        return _ENTITIES[text]
    meaning = html.unescape(text) if text[1] == "#" else html5.get(text[1:], "")
    is_valid = meaning and meaning != "\ufffd" and not _CONTROL.search(meaning)
    return text if is_valid else f"&amp;{text[1:]}"


def _icu_escape(found: re.Match[str]) -> str:
    doubled = found[0].replace("'", "''")
    return f"'{doubled}'" if doubled.strip("'") else doubled
