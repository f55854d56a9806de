"""A request to translate: the one place where its options are listed.

Each field is an argument of `Model.translate` and a field of a JSON request. Its metadata may hold:

- `help`: the option is also a flag of `translate` and `serve`, with this help text;
- `most`: the largest number that the daemon accepts;
- `internal`: only hiero's own code may set it.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin

from hiero.settings import PluralCategory, TextFormat, XmlInput


@dataclass(frozen=True, slots=True)
class Request:
    text: str
    _: KW_ONLY
    nbest: int = field(
        default=0,
        metadata={
            "help": "Give the N best translations; as text, in Moses's n-best form.",
            "most": 1000,
        },
    )
    explain: bool = False
    """Whether the reply shows the rules and links behind the best translation."""
    format: TextFormat | None = None
    """How markup in raw text is read. None guesses it."""
    xml_input: XmlInput | None = field(
        default=None,
        metadata={
            "help": "Obey Moses's markup in the input, in this mode. Without it, markup is text."
        },
    )
    terms: Mapping[str, str] | None = None
    """Source phrases, and the target phrases that they must become."""
    min_confidence: float = field(
        default=0.0,
        metadata={
            "help": "Leave a text in the source language if its confidence is below this.",
            "most": 1,
        },
    )
    context: str | None = field(
        default=None,
        metadata={"help": "Prefer what was taught under this msgctxt or key."},
    )
    plural: PluralCategory | None = field(
        default=None,
        metadata={"help": "Give the form for this CLDR category of the message's number."},
    )
    chosen: Mapping[str, str] | None = field(default=None, metadata={"internal": True})
    """Translations that a reviewer chose for some of the raw text's sentences, by their text."""


class Option(NamedTuple):
    """An option of `Request`, described for the code that parses it."""

    name: str
    kind: type
    """One of bool, int, float, str and dict, which maps text to text. Numbers start at zero."""
    default: Any
    choices: tuple[str, ...]
    """If not empty, the only strings that are allowed."""
    help: str | None
    most: int | None


def _option(name: str, annotation: Any, default: Any, metadata: Mapping[str, Any]) -> Option:
    if get_origin(annotation) in (Union, UnionType):
        [annotation] = (one for one in get_args(annotation) if one is not NoneType)
    origin = get_origin(annotation)
    kind = str if origin is Literal else dict if origin is Mapping else annotation
    choices = get_args(annotation) if origin is Literal else ()
    return Option(name, kind, default, choices, metadata.get("help"), metadata.get("most"))


OPTIONS = tuple(
    _option(one.name, one.type, one.default, one.metadata)
    for one in fields(Request)
    if one.kw_only and not one.metadata.get("internal")
)
"""The options that clients may set."""
