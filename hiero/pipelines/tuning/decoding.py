"""Decodes a dev set in one process or several, with the same result."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TypeVar

from hiero.batches import batches
from hiero.errors import ModelError
from hiero.model.files import memory
from hiero.model.model import Model
from hiero.pipelines.tuning.dev_set import DevSentence
from hiero.processes import WorkerPool, map_in_order
from hiero.resources import Progress, Resources
from hiero.settings import DecodeOptions

Result = TypeVar("Result")
Job = Callable[[Model, DevSentence], Result]

_LEAST_BATCH, _BATCHES_A_WORKER = 50, 3
"""Each batch opens the model afresh, with empty caches, so batches are few and large."""
_LIBRARIES = 60 << 20
"""The bytes of the libraries that learning and optimising load."""


@dataclass(frozen=True)
class Decoding:
    """How a dev set is decoded within a memory budget."""

    options: DecodeOptions
    workers: int
    spare_memory: int
    """The bytes that the open models leave for the pool of n-best lists."""

    @classmethod
    def within(cls, resources: Resources, model: Path, beam: int) -> "Decoding":
        """Gives the open models half of the memory, but at least what one model needs."""
        half = resources.memory // 2
        spare = max(half - _LIBRARIES, 0)
        for workers in range(resources.workers, 0, -1):
            with suppress(ModelError):
                # With workers, this process holds the model as well.
                [each] = memory.share(
                    half, [model], workers=workers, updater=workers > 1, beam=beam
                )
                return cls(DecodeOptions(beam=beam, memory=each), workers, spare)
        [least] = memory.share(half, [model], beam=beam, strict=False)
        return cls(DecodeOptions(beam=beam, memory=least), 1, spare)


class DevDecoder:
    def __init__(
        self,
        model: Model,
        decoding: Decoding,
        sentences: Sequence[DevSentence],
        progress: Progress,
        pool: WorkerPool,
    ) -> None:
        self.sentences = sentences
        self.spare_memory = decoding.spare_memory
        self._model = model
        self._decoding = decoding
        self._progress = progress
        self._pool = pool
        self._done = 0

    def map(
        self, job: Job[Result], stage: str, later: int = 0, numbers: Sequence[int] | None = None
    ) -> Iterator[Result]:
        """The job's result for each sentence, in order. With workers, the job must pickle.

        `numbers` chooses some of the sentences. `later` is about how many sentences may be decoded
        after these, for the progress report.
        """
        chosen = self.sentences if numbers is None else [self.sentences[at] for at in numbers]
        total = self._done + len(chosen) + later
        for result in self._results(job, chosen):
            self._done += 1
            self._progress(stage, self._done, total)
            yield result

    def _results(self, job: Job[Result], sentences: Sequence[DevSentence]) -> Iterator[Result]:
        size = -(-len(sentences) // (_BATCHES_A_WORKER * self._decoding.workers))
        parts = list(batches(sentences, max(size, _LEAST_BATCH)))
        if min(self._decoding.workers, len(parts)) <= 1:
            return (job(self._model, sentence) for sentence in sentences)
        run = partial(_run_batch, self._model.project.folder.path, self._decoding.options, job)
        return chain.from_iterable(map_in_order(self._pool, run, parts, len(parts)))


def _run_batch(
    path: Path, options: DecodeOptions, job: Job[Result], batch: Sequence[DevSentence]
) -> list[Result]:
    with Model(path, options) as model:
        return [job(model, sentence) for sentence in batch]
