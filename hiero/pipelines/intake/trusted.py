"""A sample of a model's own pairs, against which new ones are screened."""

from collections.abc import Iterator

from hiero.model.project import Project
from hiero.screening.screen import MOST_TRUSTED, Sides


def trusted_pairs(project: Project) -> list[Sides]:
    """A project's latest pairs, and others from all over the base's corpus."""
    base = project.base
    with project.reading():
        latest = list(_taught(project) if project.is_separate else ())
        sample = base.store.corpus.sample(MOST_TRUSTED - len(latest))
        found = (base.frontend.prose(pair.source, pair.target) for pair in sample)
        return [sides for sides in (*found, *latest) if all(sides)]


def _taught(project: Project) -> Iterator[Sides]:
    is_tree = project.base.settings.source_format == "tree"
    for reply in project.store.controls.replies(latest=MOST_TRUSTED // 2):
        yield reply.source if is_tree else reply.line, reply.text
