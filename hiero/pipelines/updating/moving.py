"""Moves a project to another base. Its text stays, and is read again as that base's words."""

from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from hiero.checksums import remove_recorded
from hiero.corpus.languages import distance
from hiero.errors import HieroError, InputError, ModelError
from hiero.files import replace_atomically
from hiero.grammar.defaults import NEURAL_WEIGHTS
from hiero.model.base import open_store_of
from hiero.model.bases import Bases
from hiero.model.changing import Change
from hiero.model.files.base_link import check_base, places_of, read_places, write_places
from hiero.model.files.folder import ModelFolder
from hiero.model.project import Project
from hiero.model.reverting import recorded, restore, withdraw
from hiero.resources import Progress
from hiero.search.weights import read_weights
from hiero.settings import DecodeOptions, ModelSettings
from hiero.store.project.history import Entry, Mark


def move_project(
    path: Path, base: Path, memory: int | None, progress: Progress, report: Callable[[str], None]
) -> None:
    """The old base need not exist. Until the move is whole, the project lists both bases."""
    folder = ModelFolder(path)
    with closing((store := open_store_of(folder, may_migrate=False)).database):
        if not store.tokenisation:
            raise InputError(f"{path}: is not a project; `hiero train --base` makes one")
    check_base(path, base)
    options = DecodeOptions(memory=memory)
    with closing(Project(folder, options, Bases(), ModelFolder(base))) as project:
        _check_languages(project.store.settings, project.base.settings, base)
        places, old = places_of(path, base), []
        if not project.store.database.writable:
            raise ModelError(f"{path}: the model is read-only")
        with suppress(ModelError):
            old = read_places(folder)
        write_places(folder, [*old, *places])
        with project.writing():
            if project.store.history.mark(Mark.TOKENISATION) != project.base.tokenisation:
                _read_again(project, progress)
        _set_aside_unfit_weights(project, report)
        write_places(folder, places)


def _check_languages(own: ModelSettings, new: ModelSettings, base: Path) -> None:
    pairs = (own.source_lang, new.source_lang), (own.target_lang, new.target_lang)
    are_same = (a == b or (a and b and distance(a, b) is not None) for a, b in pairs)
    if own.source_format != new.source_format or not all(are_same):
        raise InputError(f"{base}: takes {_kind(new)}, but the project holds {_kind(own)}")


def _kind(settings: ModelSettings) -> str:
    if settings.source_lang:
        return f"{settings.source_lang} to {settings.target_lang}"
    return "trees" if settings.source_format == "tree" else "tokenised text"


class _Rereading(Change):
    """Takes entries out and puts them back, which is no step in the history."""

    def _step(self, entry: Entry, sign: int) -> None:
        self.project.store.history.save(entry)


def _read_again(project: Project, progress: Progress) -> None:
    history, change = project.store.history, _Rereading(project, "")
    ids = [entry.id for entry in history.entries() if entry.kind != "ban"]
    withdraw(change, recorded(project, reversed(ids)))
    for done, entry in enumerate(recorded(project, ids)):
        progress("Moving", done, len(ids))
        try:
            restore(change, [entry])
        except InputError as error:
            cause = f"{entry.source[:60]!r} cannot be moved: {error}; remove it first"
            raise InputError(f"{project.folder.path}: {cause}") from None
    history.set_mark(Mark.TOKENISATION, project.base.tokenisation)
    project.store.state_row.add()


def _set_aside_unfit_weights(project: Project, report: Callable[[str], None]) -> None:
    """Weights that were tuned beside other scorers would be out of scale."""
    folder, names = project.folder, project.base.feature_names
    if not folder.weights.exists():
        return
    with suppress(HieroError):
        if set(names) <= read_weights(folder.weights, names).keys() | NEURAL_WEIGHTS.keys():
            return
    with replace_atomically(kept := folder.path / "weights-before-move.txt") as unfinished:
        unfinished.write_bytes(folder.weights.read_bytes())
    tuned = folder.reranker, folder.confidence, folder.search_limits, folder.weights
    for path in filter(Path.exists, tuned):
        remove_recorded(path)
    report(
        f"The new base has other features, so its weights hold until `hiero tune {folder.path}`. "
        f"The old ones are in {kept}."
    )
