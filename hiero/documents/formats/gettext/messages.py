"""What both forms of a catalogue hold."""

import re
from dataclasses import dataclass, field

from hiero.corpus.languages import is_language


@dataclass(slots=True)
class Message:
    line: int
    """In an MO file, the message's number."""
    context: str | None = None
    source: str = ""
    plural: str | None = None
    targets: list[str] = field(default_factory=list)
    """One for each plural form."""
    is_fuzzy: bool = False

    @property
    def is_header(self) -> bool:
        return not self.source and self.context is None


def find_field(header: str, name: str) -> re.Match[str] | None:
    """A line of the header, with its value as group 1."""
    return re.search(rf"(?im)^[ \t]*{name}[ \t]*:[ \t]*(.*)", header)


def header_field(header: str, name: str) -> str:
    match = find_field(header, name)
    return match[1].strip() if match else ""


def header_languages(header: str) -> tuple[str | None, str | None]:
    """The source's and the target's, where the header gives them as codes."""
    source, target = (header_field(header, name) for name in ("X-Source-Language", "Language"))
    return source if is_language(source) else None, target if is_language(target) else None


def header_charset(header: str) -> str | None:
    """None too for CHARSET, a template's blank."""
    match = re.search(r"(?i)charset=([\w.:-]+)", header_field(header, "Content-Type"))
    return match[1] if match and match[1].upper() != "CHARSET" else None
