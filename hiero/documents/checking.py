"""Whether a translation would break the program that prints it."""

from hiero.documents.directives import directives_agree, is_checked
from hiero.documents.entries import Entry, Form
from hiero.documents.xml.tags import TAG
from hiero.edits import spliced
from hiero.text.markup.finding import find_markup
from hiero.text.markup.placeholders import with_app_placeholders
from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan

_MOST_NESTING = 8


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
    if "codes" in entry.formats and _codes(text) != _codes(form.source):
        return True
    from hiero.screening.surface import placeholders, placeholders_differ

    if _outline(text) != _outline(form.source):
        return True
    flat = _without_choices(form.source)
    if flat != form.source:  # Languages differ in their branches.
        return {*placeholders(flat)} != {*placeholders(_without_choices(text))}
    wanted = [form.source, *([plural] if form.plural else []), *([""] if may_omit else [])]
    return all(placeholders_differ(source, text) for source in wanted)


def _codes(text: str) -> list[str]:
    return sorted(found[0] for found in TAG.finditer(text))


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
        edits = [
            (one.start, one.end, " ".join(_branch_texts(text, one)))
            for one in find_markup(text, None)
            if one.branches
        ]
        if not edits:
            break
        text = spliced(text, edits)
    return text


def _branch_texts(text: str, argument: MarkupSpan) -> list[str]:
    return [text[argument.start + begin : argument.start + end] for begin, end in argument.branches]
