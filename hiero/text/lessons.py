"""Fits a lesson to a sentence that has the same words, but perhaps other atoms, case or markup."""

from hiero.text.structure.segments import Segment
from hiero.text.tokenizers.tokenizer import Tokenizer
from hiero.text.tokens.kinds import Role


def link_lesson(
    segment: Segment, line: str, reply: str, tokenizer: Tokenizer
) -> tuple[tuple[str, ...], tuple[int, ...]] | None:
    """The words of the taught `reply`, and each one's source position in `segment`, or -1.

    Returns None unless the reply has exactly the atoms of the taught `line`, since only then can
    the sentence's own atoms replace them.
    """
    taught = tokenizer.line_tokens(line, tokenizer.source)
    visible = tokenizer.line_tokens(reply, tokenizer.target)
    if len(taught) != len(segment.visible):
        return None
    places: dict[str, list[int]] = {}
    for at in reversed(segment.atoms):
        places.setdefault(taught[at].plain, []).append(at)
    found, sources = list(tokenizer.words_of_target(visible)), [-1] * len(visible)
    for place, token in enumerate(visible):
        # The reply's copy of a mark that stands alone was scanned as punctuation.
        is_apart = bool(token.space) or not place or visible[place - 1].opens
        is_lone_mark = token.kind.role is Role.PUNCTUATION and is_apart and places.get(token.plain)
        if token.kind.role is Role.ATOM or is_lone_mark:
            if not places.get(token.plain):
                return None
            sources[place] = places[token.plain].pop()
            found[place] = segment.words[sources[place]]
    if any(places.values()):
        return None
    # The reply's brackets and quotes are matched with the line's in order.
    inner = [at + 1 for at, token in enumerate(segment.visible) if token.opens]
    opened = [place + 1 for place, token in enumerate(visible) if token.opens]
    for at, start in zip(inner, opened, strict=False):
        closer = visible[start - 1].partner
        for place in range(start, len(visible)):
            if visible[place] is closer:
                break
            if visible[place].kind.role is not Role.ATOM:
                sources[place] = at
    return tuple(found), tuple(sources)
