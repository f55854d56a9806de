"""Estimating a model's language models again, from the pairs that it now holds."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from hiero.checksums import replace_recorded
from hiero.corpus.lines import read_lines
from hiero.errors import HieroError, InputError
from hiero.lm.estimating.estimation import LmSummary, estimate
from hiero.lm.estimating.recognition import is_made_from
from hiero.model.base import Base
from hiero.model.files.lm_source import read_text, record_source, recorded_source, write_text
from hiero.model.model import Model
from hiero.model.project import Project
from hiero.resources import Progress, Resources, release_memory
from hiero.scorers.class_lm.classes import WordClasses, estimate_class_lm
from hiero.scorers.class_lm.scorer import CLASS_LM, CLASS_LM_FILE, WORD_CLASSES_FILE
from hiero.settings import DecodeOptions
from hiero.store.project.history import Mark
from hiero.store.store import Store

_ANY_CHANGE = 2**62
_OPEN_MODEL, _LEAST_ROOM = 60 << 20, 16 << 20
_REMEDY = (
    "To replace it with one of the stored pairs and other text, give that text with --lm-text "
    "(an empty file for none)."
)


def renew_language_models(
    base: Base, resources: Resources, texts: Sequence[Path] = ()
) -> list[str]:
    """Estimates the word and class language models again. Returns messages for the user.

    Each gets the form that its size calls for. A word model that may come from text that the model
    does not hold is left unchanged, unless `texts` are given. They replace the model's extra text.
    """
    folder = base.folder
    if base.settings.origin != "trained" or not base.store.state.pairs or base.lm is None:
        raise InputError(f"{folder.path}: the model has no corpus to estimate an LM from")
    order = base.lm.order
    with (store := base.store).writing():
        started = _last_change(store)
        # Until the estimate is whole, any pair that is added may or may not be in it.
        store.history.set_mark(Mark.LM_COVERS, _ANY_CHANGE)

    def targets() -> Iterator[Sequence[str]]:
        return (pair.target for pair in base.pairs())

    def estimate_with(text: Path) -> str:
        before = folder.lm.stat().st_size
        summary = estimate(chain(targets(), read_text(text)), order, folder.lm, resources)
        return _describe("language model", folder.lm, before, summary)

    if texts:
        with replace_recorded(folder.lm_text) as text:
            lines = chain.from_iterable(map(read_lines, texts))
            write_text(text, map(base.frontend.target, lines))
            news = [estimate_with(text)]
        record_source(folder, "estimated")
    elif reason := reason_to_keep(base, targets(), resources):
        news = [f"Kept the language model as it is: {reason}. {_REMEDY}"]
    else:
        news = [estimate_with(folder.lm_text)]
        record_source(folder, "estimated")

    if CLASS_LM.is_in(folder.path):
        class_lm = folder.path / CLASS_LM_FILE
        before = class_lm.stat().st_size
        # The classes stay, so that the tuned weight still suits the model.
        classes = WordClasses(folder.path / WORD_CLASSES_FILE)
        summary = estimate_class_lm(targets(), classes, class_lm, resources)
        news.append(_describe("class model", class_lm, before, summary))
    with store.writing():
        store.history.set_mark(Mark.LM_COVERS, _last_change(store))
        if store.history.mark(Mark.LM_STALE) <= started:
            store.history.set_mark(Mark.LM_STALE, 0)
    return news


def is_stale(project: Project) -> bool:
    """Whether the language models have counted pairs that were taken out since, or lack them."""
    with (store := project.store).reading():
        return project.has_counts and bool(store.state.pairs and store.history.mark(Mark.LM_STALE))


def renew_after_removal(
    path: Path,
    memory: int | None,
    progress: Progress,
    report: Callable[[str], None],
    *,
    only_tells: bool = False,
) -> None:
    """Follows a change that is safe on disk already, so a failure here is only a warning."""
    remaining = "The language models still hold removed pairs, until `hiero compact`."
    # The estimate shares this process with the open model, which reads only its corpus.
    room = max(memory - _OPEN_MODEL, _LEAST_ROOM) if memory else Resources.memory
    if only_tells:
        report(remaining)
        return
    release_memory()
    try:
        with Model(path, DecodeOptions(memory=memory)) as model:
            for news in renew_language_models(model.base, Resources(room, progress=progress)):
                report(news)
    except (HieroError, OSError) as error:
        report(f"Warning: {error}. {remaining}")


def _last_change(store: Store) -> int:
    last = store.history.last_change()
    return last.number if last else 0


def reason_to_keep(
    base: Base, targets: Iterator[Sequence[str]], resources: Resources
) -> str | None:
    """Why the language model cannot be estimated again without loss, or None if it can."""
    folder = base.folder
    source = recorded_source(folder)
    if source == "given":
        return "it was given with --lm"
    if source or is_made_from(folder.lm, chain(targets, read_text(folder.lm_text)), resources):
        return None
    return "it was made elsewhere, or from text that the model does not hold"


def _describe(name: str, path: Path, before: int, summary: LmSummary) -> str:
    sizes = f"{path.stat().st_size / 1e6:,.1f} MB, from {before / 1e6:,.1f}"
    return f"Estimated the {name} again ({summary.form}): {sizes}."
