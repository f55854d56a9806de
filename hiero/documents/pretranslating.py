"""Pretranslating one file's bytes, given a function that translates text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from hiero.documents.detection import format_to_fill
from hiero.documents.drafts import Draft
from hiero.documents.entries import Entry
from hiero.documents.filling import Counts, Existing, Filling, Policy
from hiero.documents.format import Format
from hiero.documents.registry import FILLABLE
from hiero.translation.request import Request


@dataclass(frozen=True)
class FillOptions:
    """What the caller knows of a file beyond its name and its bytes, and how to fill it."""

    format: Format | None = None
    """None detects the format."""
    encoding: str | None = None
    is_named: bool = True
    """False for a file that was found in a folder."""
    policy: Policy = field(default_factory=Policy)
    existing: Existing | None = None


_DEFAULT_OPTIONS = FillOptions()


@dataclass(frozen=True)
class Pretranslated:
    data: bytes
    counts: Counts
    entries: Sequence[Entry]
    """The entries of a catalogue, as they were before."""
    record: bytes | None
    """What to keep beside the output, if its format has no marks for review."""
    notes: tuple[str, ...]
    """Warnings for the user."""


def pretranslate(
    name: str,
    data: bytes,
    translate: Callable[[Request], Draft],
    languages: tuple[str, str] | None,
    options: FillOptions = _DEFAULT_OPTIONS,
) -> Pretranslated:
    """Adds the missing translations and flags them for review. Every other byte stays as it is."""
    fill = (options.format or format_to_fill(name, data)).fill
    assert fill is not None
    filling = Filling(
        name,
        translate,
        languages,
        options.encoding,
        options.is_named,
        options.policy,
        options.existing,
    )
    written = fill(data, filling)
    return Pretranslated(
        written, filling.counts, filling.entries, filling.record, tuple(filling.notes)
    )


def list_requests(
    name: str,
    data: bytes,
    languages: tuple[str, str] | None,
    options: FillOptions = _DEFAULT_OPTIONS,
) -> list[Request]:
    """The distinct requests that `pretranslate` will make, so that they can be translated ahead.

    It makes further requests only if a translation breaks an entry's codes or directives.
    """
    requests: dict[Request, None] = {}

    def record(request: Request) -> Draft:
        requests[request] = None
        return Draft(request.text)

    pretranslate(name, data, record, languages, options)
    return list(requests)


def output_name(name: str) -> str:
    """The name that a file gets once it is filled, as the format of its suffix decides."""
    formats = (one for one in FILLABLE if name.lower().endswith(one.suffixes))
    return next((one.output_name(name) for one in formats), name)
