"""Translates what a regular expression finds in a line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from hiero.daemon.protocol.framing import on_one_line
from hiero.daemon.protocol.records.selection import Edit, Translate

_BARE_QUOTE = re.compile(r'(?<!\\)"')


@dataclass(frozen=True)
class Matches:
    pattern: re.Pattern[str]
    """Its first group is translated, or the whole match if it has no group."""

    def edits(self, record: str, translate: Translate) -> Iterator[Edit]:
        done = 0
        for match in self.pattern.finditer(record):
            start, end = match.span(min(self.pattern.groups, 1))
            if start < done:  # The group took no part, or lies in a look-ahead.
                continue
            source, done = record[start:end], end
            if (text := translate(source)) == source:
                continue
            is_in_quotes = record[start - 1 : start] == '"' == record[end : end + 1]
            if is_in_quotes and not _BARE_QUOTE.search(source):
                text = _BARE_QUOTE.sub(r'\\"', text)
            yield Edit(start, end, on_one_line(text))
