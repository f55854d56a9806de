"""Whether a translation would break the program that prints it."""

import re

from hiero.documents.directives import directives_agree, is_checked
from hiero.documents.entries import Entry, Form
from hiero.edits import spliced
from hiero.text.markup.finding import find_markup
from hiero.text.markup.placeholders import with_app_placeholders
from hiero.text.tokens import kinds

_MOST_NESTING = 8
_CODE = re.compile(r"</?g[0-9]+>|<x[0-9]+/>")


def breaks_placeholders(entry: Entry, form: Form, text: str) -> bool:
    """A plural form may have the placeholders of any of its entry's sources.

    Only a form for a few numbers, such as a singular, may leave some out.
    """
    plural = next((one.source for one in entry.forms if one.plural != "one"), form.source)
    may_omit = form.plural in ("zero", "one", "two")
    if is_checked(entry.formats):
        may_omit = may_omit and (form.plural != "one" or form.source != plural)
        is_own = directives_agree(text, form.source, entry.formats, may_omit)
        return not (is_own or directives_agree(text, plural, entry.formats, False))
    if "codes" in entry.formats and sorted(_CODE.findall(text)) != sorted(
        _CODE.findall(form.source)
    ):
        return True
    from hiero.screening.surface import placeholders, placeholders_differ

    if _outline(text) != _outline(form.source):
        return True
    if (
        flat := _without_choices(form.source)
    ) != form.source:  # Languages differ in their branches.
        return {*placeholders(flat)} != {*placeholders(_without_choices(text))}
    wanted = [form.source, *([plural] if form.plural else []), *([""] if may_omit else [])]
    return all(placeholders_differ(source, text) for source in wanted)


def _outline(text: str) -> object:
    """How well its braces and tags are closed, and the named placeholders of Apple and others."""
    spans = with_app_placeholders(text, find_markup(text, None))
    named = {text[s.start : s.end] for s in spans if s.kind in (kinds.PLACEHOLDER, kinds.COUNT)}
    halves = [span for span in spans if span.kind is kinds.LONE_TAG and text[span.end - 2] != "/"]
    has_choice = any(span.branches for span in spans)
    return text.count("{") - text.count("}"), has_choice, named, len(halves)


def _without_choices(text: str) -> str:
    """The text with the branches of each ICU argument in the argument's place."""
    for _ in range(_MOST_NESTING):
        choices = [span for span in find_markup(text, None) if span.branches]
        text = spliced(
            text,
            (
                (
                    one.start,
                    one.end,
                    " ".join(text[one.start + a : one.start + b] for a, b in one.branches),
                )
                for one in choices
            ),
        )
        if not choices:
            break
    return text
