"""Chooses the stretches of a sentence to keep, with what a user has asked for above them."""

from collections.abc import Sequence
from dataclasses import replace

from hiero.search.sentence import Term
from hiero.text.raw import RawText
from hiero.text.structure.segments import Segment
from hiero.text.structure.verbatim import Fuser, Stretch
from hiero.translation.keeping.evidence import Evidence, has_phrase
from hiero.translation.keeping.names import NameFinder
from hiero.translation.keeping.shortcuts import shortcuts
from hiero.translation.keeping.target_language import in_target_language


def kept_stretches(
    segment: Segment, terms: Sequence[Term], raw: RawText, evidence: Evidence
) -> list[Stretch]:
    """The stretches to keep, in order. The terms that lie inside one are among its changes."""
    guesses = (
        *shortcuts(segment, raw.source, evidence),
        *NameFinder(segment, raw.source, evidence).names(),
    )
    found = [
        *in_target_language(segment, raw, evidence),
        *(one for one in guesses if not _was_taught_otherwise(one, segment, evidence)),
    ]
    if not found:
        return []
    fuser, kept, taken = Fuser(segment), [], set[int]()
    for stretch in found:
        places = range(stretch.begin, stretch.end)
        inner = [term for term in terms if stretch.overlaps(term.begin, term.end)]
        if taken.isdisjoint(places) and fuser.can_fuse(stretch) and _can_hold(stretch, inner):
            taken.update(places)
            changes = {(term.begin, term.end): " ".join(term.target) for term in inner}
            own = {
                span: text
                for span, text in stretch.changes.items()
                if not any(term.begin <= span[0] < term.end for term in inner)
            }
            kept.append(replace(stretch, changes=own | changes))
    return sorted(kept, key=lambda stretch: stretch.begin)


def _was_taught_otherwise(stretch: Stretch, segment: Segment, evidence: Evidence) -> bool:
    """Whether a lesson translates the stretch in another way, or has set a term in it."""
    words = segment.words[stretch.begin : stretch.end]
    target = evidence.lesson_target(words) if len(words) > 1 else ()
    kept = [stretch.changes.get((at, at + 1), word) for at, word in enumerate(words, stretch.begin)]
    return bool(target and not has_phrase(target, kept)) or evidence.has_learned_term(words)


def _can_hold(stretch: Stretch, terms: Sequence[Term]) -> bool:
    """Whether each term is a part of the stretch, and leaves the search no choice."""
    return len({term.begin for term in terms}) == len(terms) and all(
        term.exclusive
        and stretch.begin <= term.begin < term.end <= stretch.end
        and term.end - term.begin < stretch.end - stretch.begin
        for term in terms
    )
