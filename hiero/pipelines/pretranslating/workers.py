"""Translating many texts on the machine's cores."""

from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path

from hiero.batches import batches
from hiero.documents.drafts import Draft
from hiero.model.model import Model
from hiero.processes import map_in_processes
from hiero.resources import Progress, container_memory, machine_memory, usable_cores
from hiero.settings import DecodeOptions
from hiero.translation.request import Request

_CHARACTERS_A_BATCH = 1000
_CHARACTERS_A_WORKER = 10_000
"""The least text that is worth a worker: it takes about as long as a worker takes to start."""
_WORKER_BYTES = 200 << 20
"""A worker's rough memory use, not counting its rule cache."""


def translate_all(
    model: Model,
    options: DecodeOptions,
    requests: Sequence[Request],
    workers: int | None,
    progress: Progress,
) -> dict[Request, Draft]:
    """Maps each request to its translation. The result is the same for any number of workers."""
    total, done = sum(len(request.text) for request in requests), 0
    workers = min(workers or _worthwhile_workers(total, options), len(requests))
    jobs = list(batches(requests, _CHARACTERS_A_BATCH, lambda request: len(request.text)))
    work = (
        partial(_in_worker, model.project.folder.path, options)
        if workers > 1
        else partial(_translated, model)
    )
    translations: dict[Request, Draft] = {}
    progress("Translating", done, total)
    for batch in map_in_processes(work, jobs, workers):
        translations |= batch
        done += sum(len(request.text) for request in batch)
        progress("Translating", done, total)
    return translations


def translate_one(model: Model, request: Request) -> Draft:
    found = model.translate(
        request.text, format=request.format, context=request.context, plural=request.plural
    )
    warnings = ((one.code, one.source, one.target) for one in found.warnings)
    return Draft.of(request.text, found.text, found.confidence, warnings)


def _worthwhile_workers(characters: int, options: DecodeOptions) -> int:
    memory = (container_memory() or machine_memory()) // 2
    fitting = memory // (options.cache_bytes + _WORKER_BYTES)
    return min(usable_cores(), characters // _CHARACTERS_A_WORKER, fitting)


def _translated(model: Model, batch: Sequence[Request]) -> dict[Request, Draft]:
    return {request: translate_one(model, request) for request in batch}


def _in_worker(
    path: Path, options: DecodeOptions, batch: Sequence[Request]
) -> dict[Request, Draft]:
    return _translated(_workers_model(path, options), batch)


@cache
def _workers_model(path: Path, options: DecodeOptions) -> Model:
    """Opens the model once in a worker, where it stays open until the process ends."""
    return Model(path, options)
