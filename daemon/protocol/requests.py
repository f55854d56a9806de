"""What a client can ask for, and what it gets back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.records.selection import Selection
from hiero.settings import TextFormat
from hiero.translation.request import Request

Form = Literal["text", "nbest", "jsonl", "record"]
"""The form of a stream's replies: plain text, Moses's n-best lists, JSON Lines or its input's."""


@dataclass(slots=True)
class Rewrite:
    """Asks to translate the chosen parts of the envelope's record."""

    selection: Selection
    options: Request


@dataclass(slots=True)
class Learn:
    """Asks to teach a sentence pair."""

    source: str
    target: str
    alignment: str | None = None
    weight: int = 1
    context: str | None = None


@dataclass(slots=True)
class Forget:
    """Asks to take a sentence pair out of the model."""

    source: str
    target: str
    context: str | None = None


@dataclass(slots=True)
class AddTerm:
    """Asks to add a term to the glossary."""

    source: str
    target: str


@dataclass(slots=True)
class RemoveTerm:
    """Asks to take a term out of the glossary."""

    source: str


@dataclass(slots=True)
class Glossary:
    """Asks for all the glossary's terms."""


@dataclass(slots=True)
class Languages:
    """Asks for the model's source and target languages."""


@dataclass(slots=True)
class Probe:
    """Asks whether the model can translate."""


@dataclass(slots=True)
class Recognize:
    """Asks what share of a text's words each side of the model knows."""

    text: str


@dataclass(slots=True)
class Sentences:
    """Asks for the sentences of a raw document."""

    text: str
    format: TextFormat


@dataclass(slots=True)
class Stats:
    """Asks for the statistics of the daemon and the model."""

    counters: Mapping[str, object] = field(default_factory=dict)
    """The front end's figures, to which the worker adds the model's."""


Update = Learn | Forget | AddTerm | RemoveTerm
"""The actions that change the model."""
Action = Request | Rewrite | Update | Glossary | Languages | Probe | Recognize | Sentences | Stats
"""Anything that a worker can be asked to do. A `Request` asks for a translation."""


@dataclass(slots=True)
class Envelope:
    """What one line of a stream asks for, and what is needed to send the reply back."""

    number: int
    """The line's place in its stream, from zero."""
    form: Form
    action: Action | RequestError
    """An error stands for a line that was refused before it reached a model."""
    echo: Mapping[str, object] | None = None
    """Fields to repeat in a JSON reply."""
    repaired: bool = False
    """Whether invalid Unicode was replaced."""
    model: int = 0
    """The index of the model to ask, among the daemon's models."""
    then: int | None = None
    """The index of a model that translates that one's translation."""
    record: bytes = b""
    """In a stream of records, the record as it came."""
    sent_at: float = math.inf
    """A time, by `time.monotonic`, before which the reply must see every change to the model."""


@dataclass(slots=True)
class Reply:
    data: bytes
    """Whole lines, ready to send."""
    failure: str | None = None
    """The error's message, if the request failed."""
    warning: str | None = None
