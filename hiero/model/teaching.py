"""Lessons: pairs that say how a user wants things translated from now on."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from hiero.corpus.inputs import TextPair
from hiero.errors import InputError
from hiero.learning.evidence import links_in_lessons, links_in_rules
from hiero.learning.lexicon import KnownWords
from hiero.learning.terms import changed_terms
from hiero.model.project import Project
from hiero.model.removal import Remover
from hiero.model.updating import (
    UpdateSummary,
    check_weight,
    count_pairs,
    is_untranslated,
    usable_pairs,
    with_atoms_linked,
)
from hiero.pairs import MAX_PAIR_WORDS, AlignedPair
from hiero.resources import Progress, ignore_progress
from hiero.store.project.teachings import Teaching


def learn(project: Project, text: TextPair, weight: int) -> None:
    """Adds a pair's rules, keeps it as a lesson, and makes its target the reply to its source.

    A pair that was left untranslated gives only the reply.
    """
    check_weight(weight)
    store, pair = project.store, _one_pair(project, text)
    with store.writing():
        _learn(project, text, replace(pair, weight=weight))


def learn_all(
    project: Project,
    pairs: Iterable[TextPair],
    weight: int = 1,
    progress: Progress = ignore_progress,
) -> UpdateSummary:
    """Learns each pair in turn, in one transaction."""
    check_weight(weight)
    store, summary, first = project.store, UpdateSummary(), None
    with store.writing():
        for text, pair in usable_pairs(project.base, pairs, summary, progress):
            number = _learn(project, text, replace(pair, weight=weight), first)
            first = first or number
    return summary


def forget(project: Project, text: TextPair) -> None:
    """Undoes the latest `learn` of a pair, or else takes its latest copy out of the corpus."""
    store, pair = project.store, _one_pair(project, text)
    with store.writing():
        if stored := Remover(project).take_lesson_first(text, pair):
            count_pairs(project.base, [stored], -1)


def _learn(
    project: Project, text: TextPair, pair: AlignedPair, first: int | None = None
) -> int | None:
    """Returns the lesson's number, if it is one. `first` is that of its update's first lesson."""
    base, store = project.base, project.store
    if is_untranslated(base, text):
        _teach_reply(project, text, replace(pair, target=()), None, None)
        return None
    has_counts = store.settings.origin == "trained"
    # Rules without counts are ranked by their scores, and so need the project's weights.
    with base.decoding() if has_counts else project.decoding() as decoder:
        known = KnownWords(store, decoder.grammar)
        if not pair.alignments:
            sides = pair.source, pair.target
            extra = links_in_lessons(*sides, store.lessons.latest(pair.source))
            if not has_counts:
                extra += links_in_rules(*sides, known)
            pair = replace(
                pair, alignments=with_atoms_linked(base, text, base.aligner.align(*sides, extra))
            )
        standing, earlier = store.lessons.terms(pair.source), partial(store.lessons.since, first)
        terms = changed_terms(pair, standing, earlier, known, base.scoring.scorers.polarity)
    if has_counts:
        count_pairs(base, [pair], 1)
    number = store.lessons.add(pair, terms)
    _teach_reply(project, text, pair, number, store.corpus.last_row() if has_counts else None)
    return number


def _teach_reply(
    project: Project, text: TextPair, pair: AlignedPair, lesson: int | None, corpus_row: int | None
) -> None:
    frontend, store = project.base.frontend, project.store
    line, reply = frontend.key(text.source), frontend.as_taught(text.targets[0])
    taught = store.controls.teach(line, (pair.source, pair.target), reply)
    store.teachings.add(Teaching(taught, lesson, corpus_row), line, reply)
    store.state_row.add()


def _one_pair(project: Project, text: TextPair) -> AlignedPair:
    project.base.require_room_to_scan(text.source, text.targets[0])
    for _, pair in usable_pairs(project.base, [text], UpdateSummary(), ignore_progress):
        return pair
    raise InputError(f"each side of a pair must have from 1 to {MAX_PAIR_WORDS} words")
