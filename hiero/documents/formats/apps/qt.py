"""Qt Linguist's `.ts` files."""

import html
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from hiero.corpus.inputs import TextPair
from hiero.corpus.plurals import with_category
from hiero.documents.document import Document
from hiero.documents.drafts import NOTE_START
from hiero.documents.entries import Decision, Entry, EntryState, Form
from hiero.documents.filling import Filling
from hiero.documents.formats.gettext.plurals import categories_of, fitting_forms, language_forms
from hiero.documents.text_files import line_end
from hiero.documents.xml.elements import (
    LEADING_SPACE,
    NOT_XML,
    Element,
    declared_encoding,
    read_elements,
    text_in,
)
from hiero.documents.xml.markup import Edit, Markup
from hiero.edits import spliced

_COMMENTS = ("comment", "extracomment", "translatorcomment")


def read_ts(document: Document) -> Iterator[TextPair]:
    wanted = document.options.direction or (None, None)
    for root, context, message in _messages(document.chunks(declared_encoding), document.path):
        source, target = _languages(root)
        reverse = document.is_reversed(source, target)
        entry = _entry(context, message, target or wanted[not reverse])
        for form in entry.forms:
            document.unconfirmed += entry.state == "draft"
            sides = (form.source, form.target if entry.state == "done" else "")
            pair = document.pair(*(sides[::-1] if reverse else sides), message.line)
            yield replace(
                pair, context=with_category(entry.context, None if reverse else form.plural)
            )


def fill_ts(text: str, filling: Filling) -> str:
    body = text.lstrip(LEADING_SPACE)
    markup, newline = Markup(body.encode()), line_end(text)
    edits: list[Edit] = []
    for root, context, message in _messages([body], filling.path):
        source, declared = _languages(root)
        filling.check_languages(source, declared)
        language = declared or (filling.languages[1] if filling.languages else None)
        entry = _entry(context, message, language)
        if entry.forms[0].source.strip() and (decision := filling.decide(entry)):
            if language and not (edits or declared):
                edits.append(markup.retagged(root, {"language": language.replace("-", "_")}))
            edits += _edits(markup, message, decision, newline)
    return text.removesuffix(body) + spliced(markup.data, edits).decode()


def _messages(chunks: Iterable[str], path: Path) -> Iterator[tuple[Element, str, Element]]:
    """The file's root, and the context's name, for each message that is still in use."""
    context = ""
    for element in read_elements(chunks, path, "TS", ("message", "name")):
        translation = element.child("translation")
        if element.name == "name":
            context = text_in(element)
        elif element.name == "message" and element.child("source"):
            state = translation.attributes.get("type") if translation else None
            if state not in ("obsolete", "vanished"):
                yield [*element.lineage()][-1], context, element


def _languages(root: Element) -> tuple[str | None, str | None]:
    return root.attributes.get("sourcelanguage") or None, root.attributes.get("language") or None


def _entry(context: str, message: Element, language: str | None) -> Entry:
    source, translation = text_in(message.child("source")), message.child("translation")
    forms = [Form(source, _text(translation))]
    if message.attributes.get("numerus") == "yes":
        targets = list(map(_text, translation.children("numerusform"))) if translation else []
        # A file without a language gets one or two empty forms, whatever its language will be.
        rule = fitting_forms(len(targets), None, language) if any(targets) else None
        rule = rule or language_forms(language)
        categories = categories_of(rule, language)
        forms = list(map(Form, [source] * rule.count, [*targets, *[""] * rule.count], categories))
    is_unfinished = translation is None or translation.attributes.get("type") == "unfinished"
    state: EntryState = "draft" if is_unfinished else "done"
    state = state if any(form.target for form in forms) or not is_unfinished else "empty"
    comments = tuple(filter(None, (text_in(message.child(name)) for name in _COMMENTS)))
    key = "|".join(filter(None, (context, text_in(message.child("comment")))))
    is_ours = any(one.startswith(NOTE_START) for one in comments)
    is_stale = state == "draft" and is_ours and bool(message.child("oldsource"))
    return Entry(tuple(forms), state, message.line, key or None, comments, ("qt",), is_stale)


def _text(element: Element | None) -> str:
    """Of several variants for screens of different sizes, the first is the longest."""
    return text_in((element and element.child("lengthvariant")) or element)


def _edits(markup: Markup, message: Element, decision: Decision, newline: str) -> Iterator[Edit]:
    def escaped(text: str) -> str:
        return (
            html.escape(NOT_XML.sub(" ", text)).replace("&#x27;", "&apos;").replace("\n", newline)
        )

    [source, *_], old = message.children("source"), message.child("translation")
    indent = markup.indent(old or source).decode()
    content = escaped(decision.texts[0])
    if message.attributes.get("numerus") == "yes":
        inner = indent + "    " * ("\n" in indent)
        forms = (f"{inner}<numerusform>{escaped(one)}</numerusform>" for one in decision.texts)
        content = "".join(forms) + indent
    state = ' type="unfinished"' if decision.note else ""
    new = f"<translation{state}>{content}</translation>"
    remark = message.child("translatorcomment")
    is_ours = text_in(remark).startswith(NOTE_START)
    if decision.note and (is_ours or not remark):  # A translator's own comment stays.
        new = f"<translatorcomment>{escaped(decision.note)}</translatorcomment>{indent}{new}"
    for gone in filter(None, (remark if is_ours else None, message.child("oldsource"))):
        yield markup.removal(gone)
    if old:
        yield old.start, markup.end(old), new.encode()
    else:
        yield markup.end(source), markup.end(source), (indent + new).encode()
