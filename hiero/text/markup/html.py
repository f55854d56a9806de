"""The tokens of HTML, cut as the tokeniser of the HTML standard cuts them.

The standard's state machine is written here as regular expressions, which give offsets. It is
widened in three ways, so that XML and PHP can be read too: a CDATA section and a processing
instruction run to their own ends, and a number may be a tag's name.
"""

import html
import re
from collections.abc import Iterator
from html.entities import html5
from typing import NamedTuple

_SPACE = r"\t\n\f\r "
_NAME = rf"[^{_SPACE}/>][^{_SPACE}/>=]*+"
_VALUE = rf""""[^"]*+"?|'[^']*+'?|[^{_SPACE}>]*+"""
TAG = (
    rf"<(?P<slash>/?)(?P<name>[A-Za-z][^{_SPACE}/>]*+|\d{{1,3}}+(?=/?>))"
    rf"(?P<attributes>(?:[{_SPACE}/]*+{_NAME}(?:[{_SPACE}]*+=[{_SPACE}]*+(?:{_VALUE}))?+)*+)"
    rf"(?:[{_SPACE}/](?!>))*+[{_SPACE}]?+(?P<empty>/?)(?:>|\Z)"
)
"""A tag that the text ends in takes all the rest, as it does in a browser."""
COMMENT_START = r"<!--|<!\[CDATA\[|<[!?]|</(?=[^A-Za-z])"
COMMENT_ENDS = {"<!--": r"(?<=<!--)-?>|--!?>|\Z", "<![CDATA[": r"\]\]>", "<?": r"\?>"}
"""Any other comment, and one whose own end is absent, ends at the first `>`."""
RAW_TEXT = frozenset(
    ["script", "style", "textarea", "xmp", "iframe", "noembed", "noframes", "plaintext"]
)
"""The elements whose content is neither prose nor markup."""

_ATTRIBUTE = re.compile(rf"({_NAME})(?:[{_SPACE}]*+=[{_SPACE}]*+({_VALUE}))?+")
_IN_SCRIPT = re.compile(rf"(?i)<!(?=--)|-->|</?script(?=[{_SPACE}/>])")
_UNENDED = sorted((name for name in html5 if not name.endswith(";")), key=len, reverse=True)
_REFERENCE = re.compile(
    rf"&(?:\w{{2,31}};|#\d{{1,7}}+;?|#[xX][0-9A-Fa-f]{{1,6}}+;?|{'|'.join(_UNENDED)})"
)


class Attribute(NamedTuple):
    value: str
    """The value as it is written, without its quotation marks."""
    start: int
    """The offset of the value, with its quotation marks."""
    end: int


def attributes(tag: re.Match[str]) -> dict[str, Attribute]:
    """A tag's attributes, by their names in lower case. Of two with one name, the first counts."""
    found: dict[str, Attribute] = {}
    for one in _ATTRIBUTE.finditer(tag.string, *tag.span("attributes")):
        value = one[2] or ""
        bare = value[1:].removesuffix(value[0]) if value.startswith(('"', "'")) else value
        found.setdefault(one[1].lower(), Attribute(bare, one.end() - len(value), one.end()))
    return found


def raw_text_end(text: str, name: str, start: int) -> int | None:
    """The offset after the end tag of a raw element whose content begins at `start`."""
    if name == "script":
        at = _script_end(text, start)
    else:
        found = re.compile(rf"(?i)</{name}(?=[{_SPACE}/>])").search(text, start)
        at = found.start() if found and name != "plaintext" else None
    tag = None if at is None else re.compile(TAG).match(text, at)
    return tag.end() if tag else None


def unended_references(text: str) -> Iterator[tuple[int, int, str]]:
    """The span and the character of each reference without a semicolon, such as `&copy`."""
    for found in _REFERENCE.finditer(text):
        if not found[0].endswith(";") and len(character := html.unescape(found[0])) == 1:
            yield *found.span(), character


def _script_end(text: str, start: int) -> int | None:
    """Within `<!--`, a script may hold another script's tags."""
    escapes = 0
    for found in _IN_SCRIPT.finditer(text, start):
        if found[0] == "-->":
            escapes = 0
        elif found[0] == "<!":
            escapes = escapes or 1
        elif found[0][1] != "/":
            escapes = escapes and 2
        elif escapes < 2:
            return found.start()
        else:
            escapes = 1
    return None
