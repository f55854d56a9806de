"""Making sentence pairs of two files of keyed strings."""

from collections.abc import Iterator
from dataclasses import replace

from hiero.corpus.inputs import TextPair
from hiero.corpus.plurals import with_category
from hiero.documents.document import Document
from hiero.documents.keyed.files import KeyedFile
from hiero.documents.keyed.nodes import Parsed, Syntax
from hiero.documents.keyed.record import Record, digest, stored_record


def keyed_pairs(source: Document, target: Document, syntax: Syntax) -> Iterator[TextPair]:
    """A machine's unreviewed drafts are left out, and so are strings whose source has changed."""
    ours, theirs = (_parsed(one, syntax) for one in (source, target))
    record = Record.parse(stored_record(target.path), str(target.path))
    sources = {(path, node.category): node for path, node in ours.root.leaves()}
    for path, node in theirs.root.leaves():
        # A form that the source language lacks is a translation of its `other`.
        names = (node.category, "other") if node.category else (None,)
        model = next(filter(None, (sources.get((path, name)) for name in names)), None)
        if not (model and model.value and node.value):
            continue
        context, text = with_category(path, node.category) or "", node.value.text
        origin = record.origin(context, text)
        own = [one.value.text for name in names if (one := sources.get((path, name))) and one.value]
        if origin and (origin.note or origin.source not in map(digest, own)):
            target.unconfirmed += 1
            continue
        line = theirs.line(node)
        if node.category == "one" and _has_number(text) and not _has_number(own[0]):
            own.reverse()
        yield replace(target.pair(own[0], text, line), context=context)
        for category, *sides in _branch_pairs(own[0], text):
            pair = target.pair(sides[0], sides[1], line)
            yield replace(pair, context=with_category(path, category))


def _parsed(document: Document, syntax: Syntax) -> Parsed:
    data = document.head + document.rest.read()
    return KeyedFile.of(str(document.path), data, document.options.encoding, syntax).parsed


def _has_number(text: str) -> bool:
    return any(sign in text for sign in "%{#")


def _branch_pairs(source: str, target: str) -> Iterator[tuple[str, str, str]]:
    """The forms of an ICU plural, if each side has just one such argument."""
    if "plural" not in source:
        return
    from hiero.text.markup import icu
    from hiero.text.markup.finding import find_markup

    def forms(text: str) -> dict[str, str]:
        spans = [span for span in find_markup(text, None) if span.branches]
        argument = text[spans[0].start : spans[0].end] if len(spans) == 1 else ""
        found = icu.branches(argument, spans[0].branches) if argument else ()
        return {one.category: argument[slice(*one.span)] for one in found if one.category}

    ours = forms(source)
    for category, text in forms(target).items():
        if own := ours.get(category) or ours.get("other"):
            yield category, own, text
