"""The plural entries of a training corpus, which are kept as they were written."""

import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote

from hiero.corpus.inputs import TextPair
from hiero.corpus.plurals import plural_rule, split_category
from hiero.learning.plurals.paradigms import learn_paradigms
from hiero.text.raw import RawText
from hiero.text.sorted_table import SortedTable, write_table
from hiero.text.tokens.token import Token

MOST_FORMS = 200_000
"""Training keeps no more than this, so that its memory is bounded."""
_LONGEST_FORM = 1000
_ESCAPES = {ord(sign): f"%{ord(sign):02X}" for sign in "% \n\r"}


def write_plurals(path: Path, pairs: Iterable[TextPair], raw: RawText) -> None:
    """Writes the forms and their paradigms as one table, unless there are none."""
    rows: dict[str, list[str]] = {}
    forms: list[tuple[str, str]] = []
    for pair in pairs:
        target, context = pair.targets[0], pair.context or ""
        is_wanted = 0 < len(target) <= _LONGEST_FORM and len(forms) < MOST_FORMS
        if is_wanted and split_category(context)[1]:
            forms.append((context, target))
            row = rows.setdefault(_key(pair.source), [])
            row += context.translate(_ESCAPES), target.translate(_ESCAPES)
    if rows:
        rule = plural_rule(raw.target.code)
        entries = whole_entries(forms, raw) if rule.has_many_forms else ()
        write_table(path, rows | learn_paradigms(entries, rule.ordinary))


def stored_forms(table: SortedTable, source: str) -> list[tuple[str, str]]:
    """The context and the target of each form that has this source, the latest first."""
    values = [unquote(value) for value in reversed(table.get(_key(source)))]
    return list(zip(values[1::2], values[::2], strict=False))


def whole_entries(
    forms: Iterable[tuple[str, str]], raw: RawText
) -> Iterator[dict[str, list[Token]]]:
    """Groups consecutive forms, each a context and a target, into entries."""
    entry: dict[str, list[Token]] = {}
    name = ""
    for context, target in forms:
        its_name, category = split_category(context)
        if entry and (its_name != name or category in entry):
            yield entry
            entry = {}
        if category:
            name, entry[category] = its_name, raw.tokenizer.line_tokens(target, raw.target)
    if entry:
        yield entry


def _key(source: str) -> str:
    words = " ".join(source.split()).encode(errors="replace")
    return f"s:{hashlib.blake2b(words, digest_size=10).hexdigest()}"
