"""JSON Lines: an object for each pair, with its sides under their roles or their languages."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from hiero.corpus.composing import composed
from hiero.corpus.inputs import TextPair
from hiero.corpus.lines import is_blank
from hiero.documents.dates import unix_time
from hiero.documents.document import Document, UnsuitedError
from hiero.documents.format import Format, Head


def _read(document: Document) -> Iterator[TextPair]:
    keys = None
    for number, line in enumerate(document.lines(), 1):
        if is_blank(line):
            continue
        try:
            record = _record(line)
            keys = keys or _keys(document, record, number)
            source, target, context = (_text(record, key) for key in (*keys, "context"))
            if missing := [key for key in keys if key not in record]:
                raise ValueError(f"has no field {missing[0]!r}")
        except ValueError as error:
            yield document.unreadable(number, str(error), line)
        else:
            date = unix_time(record["date"]) if isinstance(record.get("date"), str) else None
            yield replace(document.pair(source, target, number), context=context or None, date=date)


def _record(line: str) -> Mapping[str, Any]:
    """The object on a line. Hugging Face's data sets nest the sides under `translation`."""
    try:
        record = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"is not JSON: {getattr(error, 'msg', error)}") from None
    if not isinstance(record, dict):
        raise ValueError("is not a JSON object")
    return record | nested if isinstance(nested := record.get("translation"), dict) else record


def _keys(document: Document, record: Mapping[str, Any], line: int) -> tuple[str, str]:
    """The fields of the source and the target, which are named as a table's columns are."""
    from hiero.documents.formats.tables.headers import Headers

    names = [key for key, value in record.items() if isinstance(value, str | None) and key != "id"]
    given = document.options.columns
    if given and all(name in record for name in given):
        return given
    is_by_language = given is None or given == document.options.direction
    if is_by_language and (at := Headers(document.options.direction).columns(names, is_first=True)):
        return names[at[0]], names[at[1]]
    if document.options.is_lenient and len(names) < 2:
        raise ValueError("has no source and target")
    raise UnsuitedError(
        f"{document.path}:{line}: has the fields {', '.join(map(repr, names))[:200] or 'none'}; "
        "name the source's and the target's with --columns SOURCE,TARGET"
    )


def _text(record: Mapping[str, Any], key: str) -> str:
    if not isinstance(value := record.get(key), str | None):
        raise ValueError(f"its field {key!r} is not a string")
    try:
        return composed((value or "").encode().decode())
    except UnicodeError:
        raise ValueError(f"its field {key!r} has a lone surrogate") from None


def _starts_with_a_record(head: Head) -> bool:
    try:
        return bool(_record(head.text.lstrip().partition("\n")[0]))
    except ValueError:
        return False


JSON_LINES = Format(
    name="jsonl",
    label="JSON Lines",
    suffixes=(".jsonl", ".ndjson"),
    recognizes=_starts_with_a_record,
    read=_read,
)
