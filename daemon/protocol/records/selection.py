"""What is common to the ways of choosing a record's parts."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol

from hiero.daemon.protocol.errors import PassThrough
from hiero.edits import spliced

Translate = Callable[[str], str]
_BYTE_ORDER_MARK = "\ufeff"


class Edit(NamedTuple):
    """New text for a span of a record."""

    start: int
    end: int
    text: str


class Selection(Protocol):
    def edits(self, record: str, translate: Translate) -> Iterable[Edit]:
        """Edits that do not overlap. Raises `PassThrough` if the record cannot be read."""


def rewrite(record: bytes, selection: Selection, translate: Translate) -> bytes:
    """The record with its chosen parts translated. All its other bytes stay, valid UTF-8 or not."""

    def translate_if_valid(text: str) -> str:
        try:
            text.encode()
        except UnicodeEncodeError:
            raise PassThrough("the text to translate is not valid UTF-8") from None
        return translate(text) if text.strip() else text

    whole = record.decode(errors="surrogateescape")
    body = whole.removeprefix(_BYTE_ORDER_MARK).removesuffix("\n").removesuffix("\r")
    first = int(whole.startswith(_BYTE_ORDER_MARK))
    edited = spliced(body, selection.edits(body, translate_if_valid))
    return (whole[:first] + edited + whole[first + len(body) :]).encode(errors="surrogateescape")
