"""Adds many sentence pairs to a model and takes them out. Each call changes all pairs or none."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from hiero.corpus.inputs import TextPair
from hiero.corpus.plurals import plural_rule, split_category
from hiero.errors import InputError, UnknownPairError
from hiero.model.changing import Change, changing
from hiero.model.counting import count_pairs
from hiero.model.project import Project
from hiero.model.removal import Remover
from hiero.model.teaching import add_lesson
from hiero.model.usable import UpdateSummary, aligned, check_weight, is_untranslated, usable_pairs
from hiero.pairs import AlignedPair
from hiero.resources import Progress, ignore_progress
from hiero.store.project.history import Action, Kind


def add_pairs(
    project: Project,
    pairs: Iterable[TextPair],
    weight: int = 1,
    progress: Progress = ignore_progress,
    kind: Kind = "pair",
    action: Action = "update",
) -> UpdateSummary:
    """Adds plain pairs, or with the `kind` "lesson" learns each in turn."""
    check_weight(weight)
    with changing(project, action) as change:
        return add_to(change, pairs, kind, weight, progress)


def add_to(
    change: Change, pairs: Iterable[TextPair], kind: Kind, weight: int, progress: Progress
) -> UpdateSummary:
    """A project has no counts, so there a plain pair is a lesson that sets no terms."""
    project, base, summary = change.project, change.project.base, UpdateSummary()

    usable = (
        (text, replace(pair, weight=weight))
        for text, pair in addable(project, pairs, kind, summary, progress)
    )

    plural_forms: list[tuple[TextPair, AlignedPair]] = []

    def counted() -> Iterator[AlignedPair]:
        row = project.store.corpus.last_row()
        for text, pair in usable:
            if split_category(text.context)[1]:  # Only a reply can keep a form's category.
                plural_forms.append((text, pair))
                continue
            row += 1
            change.note_added(change.new_entry(kind, text, weight)._replace(corpus_row=row))
            yield aligned(base, text, pair)

    if kind == "pair":
        _require_plain_pairs(project)
    if is_counted := kind == "pair" and project.has_counts:
        count_pairs(base, counted(), 1)
    first = None
    for text, pair in plural_forms if is_counted else usable:
        entry = change.new_entry(kind, text, weight)
        add_lesson(change, entry, text, pair, first=first)
        first = first or entry.id
    return summary


def addable(
    project: Project,
    pairs: Iterable[TextPair],
    kind: Kind,
    summary: UpdateSummary,
    progress: Progress,
) -> Iterator[tuple[TextPair, AlignedPair]]:
    """The pairs that an update does not skip. Only a lesson may be left untranslated."""
    for text, pair in usable_pairs(project.base, pairs, summary, progress):
        if kind == "pair" and is_untranslated(project.base, text):
            summary.skip_untranslated()
        else:
            yield text, pair


def remove_pairs(
    project: Project, pairs: Iterable[TextPair], progress: Progress = ignore_progress
) -> UpdateSummary:
    """Takes out the latest copy of each pair, whatever weight that copy was added with."""
    summary = UpdateSummary()
    _require_plain_pairs(project)

    def taken(remover: Remover) -> Iterator[AlignedPair]:
        for text, pair in usable_pairs(project.base, pairs, summary, progress):
            try:
                if stored := remover.take_latest(text, pair):
                    yield stored
            except UnknownPairError:
                if is_untranslated(project.base, text):  # Adding would have skipped it too.
                    summary.skip_untranslated()
                elif _is_further_form(project, text):
                    summary.pairs -= 1
                else:
                    raise

    with changing(project, "remove") as change:
        count_pairs(project.base, taken(Remover(change)), -1)
    return summary


def _is_further_form(project: Project, text: TextPair) -> bool:
    """Whether it is a plural form that earlier releases did not read, and a model may so lack."""
    category = split_category(text.context)[1]
    return bool(category) and category not in (
        "one",
        plural_rule(project.base.settings.target_lang).ordinary,
    )


def _require_plain_pairs(project: Project) -> None:
    if not (project.has_counts or project.is_separate):
        kind = "an imported" if project.base.settings.is_imported else "a shrunk"
        raise InputError(
            f"{project.folder.path}: {kind} model has no counts to update; "
            "it still takes lessons (`--learn`), a glossary, bans and tuning"
        )
