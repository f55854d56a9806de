"""Translates through two models that share a language."""

from dataclasses import replace

from hiero.corpus.languages import base_language
from hiero.errors import InputError
from hiero.model.project import Project
from hiero.translation.replies import withheld
from hiero.translation.request import Request
from hiero.translation.results import Translation


def require_shared_language(first: Project, second: Project) -> None:
    ours, theirs = first.base.settings, second.base.settings
    written, read = ours.target_lang, theirs.source_lang
    if theirs.source_format == "tree":
        raise InputError(f"{second.folder.path}: takes trees, so it cannot follow another model")
    if written and read and base_language(written) != base_language(read):
        raise InputError(
            f"{first.folder.path} writes {written}, but {second.folder.path} reads {read}"
        )


def translate_through(first: Project, second: Project, request: Request) -> Translation:
    """A request's terms go from the first source to the last target.

    The score, n-best list and explanation are the second model's. The confidences are multiplied.
    """
    require_shared_language(first, second)
    middle = first.translate(replace(request, nbest=0, explain=False, min_confidence=0))
    kept = {target: target for target in (request.terms or {}).values()}
    last = second.translate(
        replace(request, text=middle.text, terms=kept or None, xml_input=None, min_confidence=0)
    )
    # The text in the middle is not shown, so no span can point into it.
    warnings = (
        *(replace(one, target=None) for one in middle.warnings),
        *(replace(one, source=None) for one in last.warnings),
    )
    confidence = round(middle.confidence * last.confidence, 3)
    found = replace(last, confidence=confidence, warnings=warnings)
    return found if confidence >= request.min_confidence else withheld(found, request.text)
