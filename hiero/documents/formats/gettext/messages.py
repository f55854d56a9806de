"""The messages and the header of a catalogue, which are alike in PO and MO files."""

import re
from dataclasses import dataclass, field

from hiero.corpus.languages import is_language


@dataclass(slots=True)
class Message:
    line: int
    """The line of its `msgid`, or in an MO file its number."""
    context: str | None = None
    source: str = ""
    plural: str | None = None
    targets: list[str] = field(default_factory=list)
    """The translation, or one translation for each plural form."""
    is_fuzzy: bool = False

    @property
    def is_header(self) -> bool:
        return not self.source and self.context is None


def find_field(header: str, name: str) -> re.Match[str] | None:
    """Finds a field's line in the header. Group 1 is the value."""
    return re.search(rf"(?im)^[ \t]*{name}[ \t]*:[ \t]*(.*)", header)


def header_field(header: str, name: str) -> str:
    match = find_field(header, name)
    return match[1].strip() if match else ""


def header_languages(header: str) -> tuple[str | None, str | None]:
    """The (source, target) languages. Each is None unless the header gives a known code."""
    source, target = (header_field(header, name) for name in ("X-Source-Language", "Language"))
    return source if is_language(source) else None, target if is_language(target) else None


def header_charset(header: str) -> str | None:
    """The declared charset, or None if there is none or only a template's `CHARSET`."""
    match = re.search(r"(?i)charset=([\w.:-]+)", header_field(header, "Content-Type"))
    return match[1] if match and match[1].upper() != "CHARSET" else None
