"""Filling HTML, Markdown and plain text. The translator itself keeps their markup and layout."""

from hiero.documents.document import UnsuitedError
from hiero.documents.filling import Filling
from hiero.settings import TextFormat
from hiero.translation.request import Request

_SECTION_CHARACTERS = 1000
"""The rough length of a request: short enough for one document to show progress and to use
several cores."""


def fill_prose(text: str, filling: Filling, format: TextFormat) -> str:
    if filling.languages is None:
        if format == "text":
            filling.filled += 1
            return filling.translate_message(text)
        raise UnsuitedError(
            f"{filling.path}: needs a model of raw text, which --source-lang trains"
        )
    from hiero.text.structure.sections import sections

    parts = sections(text, format, _SECTION_CHARACTERS)
    filling.filled += len(parts)
    return "".join(
        filling.translate(Request(part, format=format)) if part.strip() else part for part in parts
    )
