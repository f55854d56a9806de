"""Translates a long text section by section, so that its memory does not grow with its length."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from hiero.corpus.lines import SPACES
from hiero.settings import TextFormat
from hiero.text.markup.finding import guess_format
from hiero.text.sizes import most_tokens, parsing_bytes, scanning_bytes
from hiero.text.structure.sections import prose_of, sections
from hiero.text.written import LONGEST_SECTION, Span
from hiero.translation.frontend import Frontend
from hiero.translation.replies import mean_confidence, withheld
from hiero.translation.request import Request
from hiero.translation.results import Candidate, Translation, TranslationWarning

MAX_WARNINGS = 1000
"""How many warnings of each code a text that is translated in sections keeps."""
_BYTES_PER_TOKEN = 3000
"""A token's most, which is when each token is a sentence of its own, as in a table of numbers."""
_BYTES_PER_EXPLAINED_TOKEN = 4000
_BYTES_PER_LISTED_TOKEN = 200
"""For each entry of an n-best list."""
_TOKENISED_SECTION = re.compile(
    rf"(?s).{{1,{LONGEST_SECTION}}}+\Z|.{{1,{LONGEST_SECTION}}} [.!?。] "
    rf"|.{{1,{LONGEST_SECTION}}}+[^{SPACES}]*+"
)
"""The rest of the text, or else as much as ends in a full stop, or else in a whole word."""


def cut(request: Request, frontend: Frontend, reserve: Callable[[int], None]) -> list[Request]:
    """The requests for a text's sections, or only `request` if it must be translated whole.

    Each step first gives `reserve` the most bytes that it may take.
    """
    text, format = request.text, request.format
    if frontend.raw:
        format = format or guess_format(text)
        reserve(parsing_bytes(text, format))
        reserve(scanning_bytes(" ".join(map(" ".join, (request.terms or {}).items()))))
    obeys_moses = request.xml_input not in (None, "pass-through") and "<" in text
    is_whole = request.explain or request.nbest > 1 or obeys_moses
    parts = [text] if is_whole else _sections(text, format, frontend)
    per_token = _BYTES_PER_TOKEN + _BYTES_PER_EXPLAINED_TOKEN * request.explain
    per_token += _BYTES_PER_LISTED_TOKEN * request.nbest
    for part in (one for one in parts if is_whole or len(one) > LONGEST_SECTION):
        if frontend.raw:
            prose = prose_of(part, format)
            needed = parsing_bytes(part, format) + scanning_bytes(prose)
            reserve(needed + per_token * most_tokens(prose))
        else:
            is_tree = frontend.settings.source_format == "tree"
            reserve(
                per_token * (most_tokens(part) if is_tree else 1 + sum(map(part.count, SPACES)))
            )
    if len(parts) == 1:
        return [request]
    return [replace(request, text=one, format=format, min_confidence=0.0) for one in parts]


def joined(
    request: Request, parts: Iterator[tuple[str, Translation, int]], separator: str
) -> Translation:
    """`parts` yields each section's text, its translation, and its weight in the confidence."""
    found = _concatenated(parts, separator)
    if request.nbest:
        found = replace(found, nbest=(Candidate(found.text, found.score, found.features),))
    return found if found.confidence >= request.min_confidence else withheld(found, request.text)


def _sections(text: str, format: TextFormat | None, frontend: Frontend) -> list[str]:
    if frontend.settings.source_format == "tree":
        return [text]
    if frontend.raw:
        return sections(text, format, LONGEST_SECTION // 4, frontend.raw.source.code)
    return _TOKENISED_SECTION.findall(text)


def _concatenated(parts: Iterator[tuple[str, Translation, int]], separator: str) -> Translation:
    texts: list[str] = []
    score, features, confidences = 0.0, dict[str, float](), []
    warnings: list[TranslationWarning] = []
    codes: Counter[str] = Counter()
    in_source = in_target = 0
    for source, found, weight in parts:
        for one in found.warnings:
            codes[one.code] += 1
            if codes[one.code] <= MAX_WARNINGS:
                spans = _shifted(one.source, in_source), _shifted(one.target, in_target)
                warnings.append(TranslationWarning(one.code, *spans))
        score += found.score
        features = {name: features.get(name, 0.0) + value for name, value in found.features.items()}
        confidences.append((found.confidence, weight))
        in_source += len(source)
        if found.text:
            texts.append(found.text)
            in_target += len(found.text) + len(separator)
    return Translation(
        separator.join(texts), score, features, (), None, mean_confidence(confidences), (*warnings,)
    )


def _shifted(span: Span | None, offset: int) -> Span | None:
    return span and (span[0] + offset, span[1] + offset)
