"""Lessons: pairs that say how a user wants things translated from now on."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from hiero.corpus.inputs import TextPair
from hiero.learning.evidence import links_in_lessons, links_in_rules, with_negation_tied
from hiero.learning.lexicon import KnownWords
from hiero.learning.terms import changed_terms
from hiero.model.changing import Change, changing, details
from hiero.model.counting import count_pairs
from hiero.model.project import Project
from hiero.model.removal import Remover
from hiero.model.usable import as_words, check_weight, is_untranslated, with_atoms_linked
from hiero.pairs import AlignedPair
from hiero.search.examples import Words
from hiero.store.project.controls import Reply
from hiero.store.project.history import Entry
from hiero.store.project.lessons import FOR_ALIGNING
from hiero.store.project.teachings import Teaching

Terms = Mapping[Words, Words]


def learn(project: Project, text: TextPair, weight: int) -> None:
    """Keeps a pair as a lesson, and makes its target the reply to its source."""
    check_weight(weight)
    pair = as_words(project.base, text, weight)
    with changing(project, "learn") as change:
        add_lesson(change, change.new_entry("lesson", text, weight), text, pair)


def forget(project: Project, text: TextPair) -> None:
    """Undoes the latest `learn` of a pair, or else takes its latest copy out of the corpus."""
    pair = as_words(project.base, text)
    with changing(project, "forget") as change:
        if stored := Remover(change).take_lesson_first(text, pair):
            count_pairs(project.base, [stored], -1)


def add_lesson(
    change: Change,
    entry: Entry,
    text: TextPair,
    pair: AlignedPair,
    *,
    first: int | None = None,
    terms: Terms | None = None,
) -> None:
    """Adds a lesson, its reply and, in a model with counts, its rules.

    A pair that was left untranslated gives only the reply. `first` is the id of the update's first
    lesson. `terms` are those that the lesson set before it was taken out, if it comes back.
    """
    project = change.project
    store, frontend = project.store, project.base.frontend
    teaching, target = Teaching(entry.id, None, None), ""
    if not is_untranslated(project.base, text):
        if terms is None or not pair.alignments:
            pair, terms = _studied(project, text, pair, first, sets_terms=entry.kind == "lesson")
        if project.has_counts:
            count_pairs(project.base, [pair], 1)
        batch = details(entry).get("kept", {}).get("batch", change.number)
        store.lessons.add(entry.id, pair, batch, terms)
        row = store.corpus.last_row() if project.has_counts else None
        teaching, target = Teaching(entry.id, entry.id, row), " ".join(pair.target)
    line, reply = frontend.key(text.source), frontend.as_taught(text.targets[0])
    words = " ".join(pair.source), target
    store.controls.teach(Reply(entry.id, line, *words, reply, entry.context, entry.date))
    store.teachings.add(teaching, line, reply)
    store.state_row.add()
    change.note_added(entry)


def _studied(
    project: Project, text: TextPair, pair: AlignedPair, first: int | None, *, sets_terms: bool
) -> tuple[AlignedPair, Terms]:
    """The pair with its links, and the terms that it changes."""
    base, lessons = project.base, project.store.lessons
    has_aligner, polarity = base.settings.origin == "trained", base.scoring.scorers.polarity
    # Rules without counts are ranked by their scores, and so need the project's weights.
    with project.reading(), base.decoding() if has_aligner else project.decoding() as decoder:
        known = KnownWords(base.store, decoder.grammar)
        if not pair.alignments:
            sides = pair.source, pair.target
            extra = links_in_lessons(*sides, lessons.latest(pair.source, sample=FOR_ALIGNING))
            if not has_aligner:
                extra += links_in_rules(*sides, known)
            links = with_atoms_linked(base, text, base.aligner.align(*sides, extra))
            if polarity:
                links = tuple(with_negation_tied(*sides, one, polarity) for one in links)
            pair = replace(pair, alignments=links)
        if not sets_terms:
            return pair, {}
        standing, earlier = project.examples.terms(pair.source), partial(lessons.since, first)
        return pair, changed_terms(pair, standing, earlier, known, polarity)
