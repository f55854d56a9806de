"""Filling HTML, Markdown and plain text. The translator itself keeps their markup and layout."""

from dataclasses import replace

from hiero.corpus.languages import base_language
from hiero.documents.drafts import Draft
from hiero.documents.filling import Filling
from hiero.settings import TextFormat
from hiero.text.markup.inert import without_added_controls, without_added_lines
from hiero.translation.request import Request

_SECTION_CHARACTERS = 1000
"""The rough length of a request: short enough for one document to show progress and to use
several cores."""


def fill_prose(text: str, filling: Filling, format: TextFormat) -> str:
    if filling.languages is None:
        if format == "text":  # Tokenised text is a sentence a line.
            lines = text.split("\n")
            return "\n".join(
                _decided(one, filling.translate_message(one), filling) for one in lines
            )
        raise filling.needs_raw_model()
    from hiero.text.structure.sections import sections

    # A request has one confidence, so a minimum needs the smallest sections that there are.
    size = 1 if filling.policy.min_confidence else _SECTION_CHARACTERS
    parts = sections(text, format, size, base_language(filling.languages[0]))
    return "".join(_section(part, filling, format) if part.strip() else part for part in parts)


def _section(source: str, filling: Filling, format: TextFormat) -> str:
    """A section's translation, with the source in the place of each paragraph that is too weak.

    Some paragraphs, such as a Markdown list's, are only written rightly together. Each is then
    translated once more alone, for its confidence.
    """
    from hiero.documents.paragraphs import paragraphs

    draft = filling.translate(Request(source, format=format))
    if format == "text":  # A lesson for the whole section comes back as it was taught.
        text = without_added_lines(without_added_controls(draft.text, source), source)
        draft = replace(draft, text=text)
    sources = paragraphs(source, format) if filling.policy.min_confidence else []
    targets = paragraphs(draft.text, format) if len(sources) > 1 else []
    if not targets or len(targets) != len(sources):
        return _decided(source, draft, filling)
    return "".join(
        (
            new if filling.admits([filling.translate(Request(old.alone, format=format))]) else old
        ).text
        for old, new in zip(sources, targets, strict=True)
    )


def _decided(source: str, draft: Draft, filling: Filling) -> str:
    return draft.text if filling.admits([draft]) else source
