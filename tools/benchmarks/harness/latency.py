"""How long a user waits: for the first reply, and for sentences of each length."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from hiero.corpus.lines import split_words
from hiero.errors import HieroError, InputError


def first_reply_seconds(command: Sequence[str], line: str) -> float:
    """Wall time from starting `command` to its first line of output, with stdin still open."""
    started = time.perf_counter()
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8", bufsize=1
    ) as process:
        assert process.stdin and process.stdout
        process.stdin.write(line + "\n")
        if not process.stdout.readline():
            raise HieroError(f"{command[0]} ended without a reply")
        return time.perf_counter() - started


def evict(folder: Path) -> None:
    """Drops a folder's files from the page cache, except pages that a process has mapped."""
    for path in filter(Path.is_file, folder.rglob("*")):
        with path.open("rb") as file:
            os.fdatasync(file)  # Dirty pages would stay.
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def sentences_of_length(lines: Sequence[str], length: int, count: int) -> Iterator[str]:
    """Yields `count` texts of exactly `length` words, taken evenly from `lines`.

    Each text starts at the start of a line, and runs on into the next lines if it must.
    """
    sentences = [words for line in lines if (words := split_words(line))]
    if not sentences:
        raise InputError("the source text has no words")
    for number in range(count):
        index = number * len(sentences) // count
        taken: list[str] = []
        while len(taken) < length:
            taken += sentences[index % len(sentences)]
            index += 1
        yield " ".join(taken[:length])


def cpu_seconds(function: Callable[..., object], *arguments: object) -> float:
    started = time.process_time()
    function(*arguments)
    return time.process_time() - started
