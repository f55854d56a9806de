"""Pretranslating a file, or the files of a folder."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from hiero.corpus.folders import other_kinds_note, walk
from hiero.corpus.streams import COMPRESSION_SIGNATURES, open_binary
from hiero.documents.document import UnsuitedError
from hiero.documents.pretranslating import (
    SUFFIXES,
    Pretranslated,
    Reading,
    Request,
    kind_of,
    output_name,
    pretranslate,
    requests,
)
from hiero.errors import InputError
from hiero.model.model import Model
from hiero.pipelines.pretranslating.outputs import STREAM, Task, check_output, write_all
from hiero.pipelines.pretranslating.workers import translate_all
from hiero.resources import Progress
from hiero.settings import DecodeOptions, TextFormat

MAX_FILE_BYTES = 256 << 20


@dataclass(frozen=True)
class PretranslatingJob:
    model: Path
    source: Path
    output: Path
    """`-` is left to the caller to write."""
    reading: Reading = field(default_factory=Reading)
    options: DecodeOptions = field(default_factory=DecodeOptions)
    workers: int | None = None
    """By default, as many as the machine and the work warrant."""


def run_pretranslating(
    job: PretranslatingJob, progress: Progress, report: Callable[[str], None]
) -> list[tuple[Task, Pretranslated]]:
    """Every file is read and checked before any is translated."""
    with Model(job.model, job.options) as model:
        source_lang, target_lang = model.base.settings.source_lang, model.base.settings.target_lang
        languages = (source_lang, target_lang) if source_lang and target_lang else None
        tasks, wanted = _plan(job, languages, report)
        known = translate_all(model, job.options, wanted, job.workers, progress)

        def translate(text: str, format: TextFormat) -> str:
            return known.get((text, format)) or model.translate(text, format=format).text

        results = [
            (task, pretranslate(str(task.source), task.data, translate, languages, task.reading))
            for task in tasks
        ]
    for task in tasks:  # Again, since a person may have saved one meanwhile.
        check_output(task)
    write_all([(task.output, result.data) for task, result in results if task.output != STREAM])
    return results


def _plan(
    job: PretranslatingJob, languages: tuple[str, str] | None, report: Callable[[str], None]
) -> tuple[list[Task], list[Request]]:
    is_folder = job.source != STREAM and job.source.is_dir()
    tasks: dict[Path, Task] = {}
    wanted: dict[Request, None] = {}
    for task in _folder_tasks(job, report) if is_folder else [_file_task(job)]:
        try:
            asked = requests(str(task.source), task.data, languages, task.reading)
        except UnsuitedError as error:
            if not is_folder:
                raise
            report(f"Skipped {error}")
            continue
        check_output(task)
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
    kind = job.reading.kind or kind_of(str(name), data)
    return Task(job.source, data, replace(job.reading, kind=kind), output)


def _folder_tasks(job: PretranslatingJob, report: Callable[[str], None]) -> Iterator[Task]:
    """With a kind, only the files of that kind. An output inside the folder is not its content."""
    if job.output == STREAM or job.output.is_file():
        raise InputError(f"{job.output}: the output of a folder must be a folder")
    source, output = job.source.resolve(), job.output.resolve()
    earlier = output.relative_to(source) if source in output.parents else None
    others = []
    for path in walk(job.source):
        relative, kind = path.relative_to(job.source), SUFFIXES.get(path.suffix.lower())
        catalogue = path.with_name(output_name(path.name))
        if earlier in relative.parents:
            continue
        if kind is None or job.reading.kind not in (None, kind):
            others.append(path)
        elif catalogue != path and catalogue.exists():
            report(f"Skipped {path}: {catalogue.name} is beside it")
        else:
            reading = Reading(kind, job.reading.encoding, is_named=False)
            yield Task(path, _read(path), reading, job.output / relative.with_name(catalogue.name))
    if others:
        report(other_kinds_note(others))


def _read(path: Path) -> bytes:
    with open_binary(path) as file:
        data = file.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: is over {MAX_FILE_BYTES >> 20} MiB, which is the limit")
    return data
