"""Word lists, whose lines are `key = source => target`. A target after `?` awaits review."""

import re
from collections.abc import Iterator

from hiero.corpus.inputs import TextPair
from hiero.documents.document import Document
from hiero.documents.filling import Filling
from hiero.documents.format import Format
from hiero.documents.text_files import text_filler

_ENTRY = re.compile(r"(?m)^[\w.]+ = (?P<source>.+?) =>[ \t]*(?P<target>[^\r\n]*)")


def _read(document: Document) -> Iterator[TextPair]:
    for number, line in enumerate(document.lines(), 1):
        if entry := _ENTRY.match(line):
            is_guess = entry["target"].startswith("?")
            document.unconfirmed += is_guess
            yield document.pair(entry["source"], "" if is_guess else entry["target"], number)
        elif line.strip():
            raise document.error(number, "expected key = source => target")


def _fill(text: str, filling: Filling) -> str:
    def filled(entry: re.Match[str]) -> str:
        if entry["target"]:
            filling.counts.kept += 1
            return entry[0]
        draft = filling.translate_message(entry["source"])
        return f"{entry[0].rstrip()} ? {draft.text}" if filling.admits([draft]) else entry[0]

    return _ENTRY.sub(filled, text)


WORD_LIST = Format(
    name="words", label="word list", suffixes=(".words",), read=_read, fill=text_filler(_fill)
)
