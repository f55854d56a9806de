"""Decodes a dev set in one process or several, with the same result."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TypeVar

from hiero.batches import batches
from hiero.processes import map_in_processes
from hiero.resources import Resources
from hiero.settings import DecodeOptions
from hiero.store.model import Model
from hiero.tools.tuning.dev_set import DevSentence

Result = TypeVar("Result")
Job = Callable[[Model, DevSentence], Result]

_BATCH = 50


class DevDecoder:
    def __init__(
        self,
        model: Model,
        options: DecodeOptions,
        sentences: Sequence[DevSentence],
        resources: Resources,
    ) -> None:
        self.sentences = sentences
        self._model = model
        self._options = options
        self._resources = resources

    def map(self, job: Job[Result], stage: str) -> Iterator[Result]:
        """The job's result for each sentence, in order. Workers need a job that pickles."""
        for done, result in enumerate(self._results(job), 1):
            self._resources.progress(stage, done, len(self.sentences))
            yield result

    def _results(self, job: Job[Result]) -> Iterator[Result]:
        parts = list(batches(self.sentences, _BATCH))
        workers = min(self._resources.workers, len(parts))
        if workers == 1:
            return (job(self._model, sentence) for sentence in self.sentences)
        run = partial(_run_batch, self._model.folder.path, self._options, job)
        return chain.from_iterable(map_in_processes(run, parts, workers))


def _run_batch(
    path: Path, options: DecodeOptions, job: Job[Result], batch: Sequence[DevSentence]
) -> list[Result]:
    with Model(path, options) as model:
        return [job(model, sentence) for sentence in batch]
