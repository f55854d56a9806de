"""Aligns a corpus of any size with the native sampler. Its text and links stay on disk."""

import math
from collections.abc import Callable, Iterator
from pathlib import Path

from hiero._native import LinkSampler, Sweep
from hiero.alignment.passes import Corpus
from hiero.resources import Resources

_CHUNK_BYTES = 1 << 18
_PROCESS_BYTES = 100 << 20
_MIN_COUNT_BYTES = 48 << 20
_PAIR_BYTES_PER_WORD = 6
_MIN_PAIR_BYTES = 1 << 20


def sample_links(corpus: Corpus, output: Path, scratch: Path, resources: Resources) -> None:
    """Writes the corpus's links. It is seeded and runs in one process, so they never vary."""
    room = max(resources.memory - _PROCESS_BYTES, _MIN_COUNT_BYTES)
    wanted = _PAIR_BYTES_PER_WORD * sum(map(_words_in, _chunks(corpus))) + _MIN_PAIR_BYTES
    pair_bytes = min(wanted, room * 2 // 3)
    sampler = LinkSampler(pair_bytes, room - pair_bytes)
    schedule = _schedule(corpus.pairs)
    last, drawn = scratch / "last", scratch / "drawn"
    done = 0

    def sweep(kind: Sweep, step: Callable[[bytes, bytes], bytes], result: Path) -> None:
        nonlocal done
        sampler.start(kind)
        with last.open("rb") as choices, result.open("wb") as file:
            for text in _chunks(corpus):
                file.write(step(text, choices.read(_words_in(text))))
                done += text.count(b"\n")
                resources.progress("Aligning words", done // (len(schedule) + 1), corpus.pairs)

    last.touch()
    for kind in schedule:
        sweep(kind, sampler.sample, drawn)
        drawn.replace(last)
    sweep(Sweep.FERTILITY, sampler.align, output)


def _schedule(pairs: int) -> list[Sweep]:
    """The kind of each sweep. A larger corpus gives more evidence in a sweep, so it needs fewer."""
    each = min(max(round(600 / math.sqrt(pairs)), 2), 6)
    sweeps = {Sweep.RANDOM: 1, Sweep.WORDS: each, Sweep.JUMPS: each, Sweep.FERTILITY: each + 1}
    return [kind for kind, times in sweeps.items() for _ in range(times)]


def _chunks(corpus: Corpus) -> Iterator[bytes]:
    with corpus.path.open("rb") as file:
        while lines := file.readlines(_CHUNK_BYTES):
            yield b"".join(lines).decode().lower().encode()


def _words_in(text: bytes) -> int:
    return text.count(b" ") + 2 * text.count(b"\n")
