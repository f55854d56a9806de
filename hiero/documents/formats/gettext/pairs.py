"""Making sentence pairs of the messages of a PO or MO file."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from hiero.corpus.inputs import TextPair
from hiero.corpus.languages import base_language, distance, is_language
from hiero.corpus.lines import split_lines
from hiero.corpus.plurals import with_category
from hiero.documents.dates import unix_time
from hiero.documents.document import Document, UnsuitedError
from hiero.documents.formats.gettext import po_syntax, strings
from hiero.documents.formats.gettext.messages import Message, header_field, header_languages
from hiero.documents.formats.gettext.plurals import (
    PluralForms,
    categories_of,
    fitting_forms,
    header_forms,
)

_HEADER_SEARCH_MESSAGES = 1000


def po_messages(
    document: Document, unescape: Callable[[str], str] = strings.unescape
) -> Iterator[Message]:
    chunks = document.chunks(po_syntax.declared_charset)
    if b"\n" not in document.head:  # The lines of an old Mac's file end in CR alone.
        chunks = (chunk.replace("\r", "\n") for chunk in chunks)
    lines = split_lines(chunks, document.path)
    charset = po_syntax.escapes_charset(
        document.head, document.encoding(po_syntax.declared_charset)
    )
    return po_syntax.read_entries(lines, document.path, charset, unescape)


def catalogue_pairs(document: Document, messages: Iterator[Message]) -> Iterator[TextPair]:
    top = list(islice(messages, _HEADER_SEARCH_MESSAGES))
    header = next((message.targets[0] for message in top if message.is_header), "")
    reverse, forms = _is_reversed(document, header), header_forms(header)
    revised = unix_time(header_field(header, "PO-Revision-Date"))
    if not document.is_named and _only_respells(document, top):
        raise UnsuitedError(f"{document.path}: holds English on both sides")
    for message in chain(top, messages):
        if message.is_header:  # Concatenated catalogues have several headers.
            reverse = _is_reversed(document, message.targets[0])
            forms = header_forms(message.targets[0])
        if not message.source:
            continue
        language = document.target_language or (document.options.direction or ("", ""))[not reverse]
        for source, target, category in _sides(message, forms, language, reverse):
            if message.is_fuzzy and target:
                document.unconfirmed += 1
                target = ""
            if reverse:
                source, target = target, source
            pair = document.pair(source, target, message.line)
            yield replace(pair, context=with_category(message.context, category), file_date=revised)


def _sides(
    message: Message, declared: PluralForms | None, language: str | None, reverse: bool
) -> list[tuple[str, str, str | None]]:
    """A message's pairs, each with the plural category of the side that will be the target."""
    if message.plural is None:
        return [(message.source, message.targets[0], None)]
    forms = fitting_forms(len(message.targets), declared, language)
    # To gettext, a message whose first form is empty is untranslated.
    if forms is None or not message.targets[0]:
        return [(message.source, "", None), (message.plural, "", None)]
    targets, categories = dict(enumerate(message.targets)), categories_of(forms, language)
    ordinary = "other" if reverse else categories[forms.plural]
    further = [form for form in range(forms.count) if form not in (forms.singular, forms.plural)]
    return [
        (message.source, targets.get(forms.singular, ""), "one"),
        *(
            (message.plural, targets[at], categories[at])
            for at in further
            if targets.get(at) and not reverse
        ),
        (message.plural, targets.get(forms.plural, ""), ordinary),
    ]


def _is_reversed(document: Document, header: str) -> bool:
    source, target = header_languages(header)
    if document.is_named:
        return document.is_reversed(None, target)
    target = target or language_in_path(document.path)
    reverse = document.is_reversed(None, target)
    wanted = document.options.direction
    # To be reversed, the catalogue's source (English by default) must be the wanted target.
    # Otherwise en_GB.po would pass for the reverse of every pair that starts from English.
    if reverse and wanted and distance(wanted[1], source or "en") is None:
        raise UnsuitedError(f"{document.path}: holds {target}, not {wanted[0]} to {wanted[1]}")
    return reverse


def _only_respells(document: Document, messages: list[Message]) -> bool:
    """Whether a catalogue translates English into English, as en_GB.po does.

    Headers seldom name the source language, so this is judged by the words that both sides share.
    """
    wanted = set(map(base_language, document.options.direction or ()))
    if wanted <= {"en"} or base_language(document.target_language or "") != "en":
        return False
    is_shared = [
        word in message.source
        for message in messages
        if message.source
        for word in re.findall(r"[^\W\d]{3,}", message.targets[0])
    ]
    return sum(is_shared) > len(is_shared) / 2


def language_in_path(path: Path) -> str | None:
    """The language that a path names, as `po/de.po` and `de/LC_MESSAGES/tar.mo` do."""
    name = path.parent.parent.name if path.parent.name == "LC_MESSAGES" else path.name.split(".")[0]
    return (
        name
        if re.fullmatch(r"[a-z]{2}([-_][A-Z]\w+)?(@\w+)?", name) and is_language(name)
        else None
    )
