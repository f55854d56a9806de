"""Pretranslating a file, or the files of a folder."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from hiero.corpus.folders import other_kinds_note, walk
from hiero.corpus.streams import COMPRESSION_SIGNATURES, open_binary
from hiero.documents.detection import format_to_fill, found_format_to_fill
from hiero.documents.document import UnsuitedError
from hiero.documents.drafts import Draft
from hiero.documents.keyed.naming import translation_place
from hiero.documents.keyed.record import record_path
from hiero.documents.pretranslating import (
    FillOptions,
    Pretranslated,
    list_requests,
    output_name,
    pretranslate,
)
from hiero.errors import InputError
from hiero.model.model import Model
from hiero.pipelines.pretranslating.outputs import (
    STREAM,
    Task,
    check_output,
    with_existing,
    write_all,
)
from hiero.pipelines.pretranslating.workers import translate_all, translate_one
from hiero.resources import Progress
from hiero.settings import DecodeOptions
from hiero.translation.request import Request

MAX_FILE_BYTES = 256 << 20


@dataclass(frozen=True)
class PretranslatingJob:
    model: Path
    source: Path
    output: Path
    """A file or a folder. For `-`, nothing is written, and the caller prints the result."""
    fill_options: FillOptions = field(default_factory=FillOptions)
    options: DecodeOptions = field(default_factory=DecodeOptions)
    workers: int | None = None
    """The number of processes. None chooses it from the machine and the amount of text."""


def run_pretranslating(
    job: PretranslatingJob, progress: Progress, report: Callable[[str], None]
) -> list[tuple[Task, Pretranslated]]:
    """Translates and writes the job's files. All are read and checked before any is translated."""
    with Model(job.model, job.options) as model:
        source_lang, target_lang = model.base.settings.source_lang, model.base.settings.target_lang
        languages = (source_lang, target_lang) if source_lang and target_lang else None
        tasks, wanted = _plan(job, languages, report)
        known = translate_all(model, job.options, wanted, job.workers, progress)

        def translate(request: Request) -> Draft:
            return known.get(request) or translate_one(model, request)

        results = [
            (task, pretranslate(str(task.source), task.data, translate, languages, task.options))
            for task in tasks
        ]
    for task in tasks:  # Checked again, since a person may have saved an output meanwhile.
        check_output(task)
    written = [(task.output, result) for task, result in results if task.output != STREAM]
    # Without its record a draft would pass for a person's work, so the record is renamed first.
    records = [(record_path(output), result.record) for output, result in written if result.record]
    write_all([*((output, result.data) for output, result in written), *records])
    return results


def _plan(
    job: PretranslatingJob, languages: tuple[str, str] | None, report: Callable[[str], None]
) -> tuple[list[Task], list[Request]]:
    """Returns the files to fill, and the distinct requests that filling them will make."""
    is_folder = job.source != STREAM and job.source.is_dir()
    tasks: dict[Path, Task] = {}
    wanted: dict[Request, None] = {}
    for task in _folder_tasks(job, languages, report) if is_folder else [_file_task(job)]:
        try:
            asked = list_requests(str(task.source), task.data, languages, task.options)
        except UnsuitedError as error:
            if not is_folder:
                raise
            report(f"Skipped {error}")
            continue
        check_output(task)
        if other := tasks.get(task.output):
            report(f"Skipped {task.source}: {task.output} is filled from {other.source}")
            continue
        tasks[task.output] = task
        wanted |= dict.fromkeys(asked)
    if not tasks:
        raise InputError(f"{job.source}: holds no file to pretranslate")
    return list(tasks.values()), list(wanted)


def _file_task(job: PretranslatingJob) -> Task:
    data, name, output = _read(job.source), job.source, job.output
    if name.suffix.lower() in COMPRESSION_SIGNATURES:
        name = name.with_suffix("")
    if output != STREAM and output.is_dir():
        output /= output_name(name.name)
    if output.suffix.lower() in COMPRESSION_SIGNATURES:
        raise InputError(f"{output}: the output is not compressed; give it another name")
    format = job.fill_options.format or format_to_fill(str(name), data)
    return with_existing(Task(job.source, data, replace(job.fill_options, format=format), output))


def _folder_tasks(
    job: PretranslatingJob, languages: tuple[str, str] | None, report: Callable[[str], None]
) -> Iterator[Task]:
    """Yields a task for each fillable file, or only for those of the job's format if it has one.

    If the output folder lies inside the source folder, its files are left out.
    """
    if job.output == STREAM or job.output.is_file():
        raise InputError(f"{job.output}: the output of a folder must be a folder")
    source, output = job.source.resolve(), job.output.resolve()
    inner_output = output.relative_to(source) if source in output.parents else None
    others = []
    for path in walk(job.source):
        relative = path.relative_to(job.source)
        renamed = path.with_name(output_name(path.name))
        if inner_output in relative.parents:
            continue
        format = found_format_to_fill(path)
        place: Path | None = relative.with_name(renamed.name)
        if format and format.read_keyed:
            place = _keyed_place(job, relative, languages)
        if format is None or place is None or job.fill_options.format not in (None, format):
            others.append(path)
        elif renamed != path and renamed.exists():
            report(f"Skipped {path}: {renamed.name} is beside it")
        elif output / place == source / relative and not format.is_bilingual:
            report(f"Skipped {path}: is the document itself; give another --output")
        else:
            options = replace(job.fill_options, format=format, is_named=False)
            yield with_existing(Task(path, _read(path), options, job.output / place))
    if others:
        report(other_kinds_note(others))


def _keyed_place(
    job: PretranslatingJob, relative: Path, languages: tuple[str, str] | None
) -> Path | None:
    """Where an app's file belongs in the output folder. None if it is no file of source strings,
    as a translation or a file of settings is not."""
    source = job.source.resolve()
    place = translation_place(source / relative, *languages) if languages else None
    if place:  # The language may be in the name of the source folder itself.
        return place.relative_to(source) if place.is_relative_to(source) else relative
    return relative if job.fill_options.format and job.output.resolve() != source else None


def _read(path: Path) -> bytes:
    with open_binary(path) as file:
        data = file.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: is over {MAX_FILE_BYTES >> 20} MiB, which is the limit")
    return data
