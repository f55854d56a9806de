"""Shows a long job's progress on a terminal or in a log."""

import math
import os
import stat
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import TextIO

import click

from hiero.resources import Progress

_REDRAW_SECONDS = 0.1
_ESTIMATE_AFTER_SECONDS = 1.0
_BAR_WIDTH = 24
_LOG_SECONDS, _QUIET_SECONDS = 60.0, 30.0
_CLEAR_LINE = "\x1b[K"


class _StatusLine:
    """One line of stderr, redrawn in place.

    It starts no thread, so workers may be forked beneath it. The cursor rests at the line's
    start, and `say` clears the line before writing a message there.
    """

    def __init__(self) -> None:
        self._stage = ""
        self._thread: int | None = None
        """The thread whose stage is shown. That of another is shown once this one has ended."""
        self._drawn_at = 0.0
        self._start = 0.0, 0
        """The time when the stage was first seen, and the steps that were done by then."""

    def __call__(self, stage: str, done: int, total: int) -> None:
        if self._thread not in (None, threading.get_ident()):
            return
        self._thread = threading.get_ident() if stage else None
        if stage:
            self._draw(stage, done, total)

    def _draw(self, stage: str, done: int, total: int) -> None:
        now = time.monotonic()
        if stage == self._stage and done != total and now - self._drawn_at < _REDRAW_SECONDS:
            return
        if stage != self._stage or done < self._start[1]:
            self._start = now, done
        self._stage, self._drawn_at = stage, now
        left = _time_left(now - self._start[0], done - self._start[1], total - done)
        click.echo(f"{_CLEAR_LINE}{_describe(stage, done, total)}{left}\r", err=True, nl=False)


class _LogLines:
    """A line when a stage starts and ends, and one each minute, once `quiet_seconds` are over."""

    def __init__(self, quiet_seconds: float) -> None:
        self._speaks_at = time.monotonic() + quiet_seconds
        self._starts: dict[str, tuple[float, int]] = {}
        """When each stage was first seen, and the steps that were done by then."""
        self._stages: dict[int, str] = {}
        """The stage of each thread."""
        self._written_at: dict[int, float] = {}

    def __call__(self, stage: str, done: int, total: int) -> None:
        now, thread = time.monotonic(), threading.get_ident()
        if not stage:
            self.end_stage()
        elif stage not in self._starts:
            self.end_stage()
            self._stages[thread], self._starts[stage] = stage, (now, done)
            self._write(f"{stage} ...")
        elif now - self._written_at.setdefault(thread, now) >= _LOG_SECONDS:
            began, first = self._starts[stage]
            left = _time_left(now - began, done - first, total - done)
            self._write(f"{_describe(stage, done, total)}{left}")

    def end_stage(self) -> None:
        if stage := self._stages.pop(threading.get_ident(), ""):
            seconds = round(time.monotonic() - self._starts[stage][0])
            self._write(f"{stage}: done in {timedelta(seconds=seconds)}")

    def _write(self, line: str) -> None:
        if (now := time.monotonic()) >= self._speaks_at:
            self._written_at[threading.get_ident()] = now
            click.echo(line, err=True)


def _time_left(seconds: float, steps: int, steps_left: int) -> str:
    if seconds < _ESTIMATE_AFTER_SECONDS or steps <= 0 or steps_left <= 0:
        return ""
    return f", {timedelta(seconds=math.ceil(seconds * steps_left / steps))} left"


def _describe(stage: str, done: int, total: int) -> str:
    if not total:
        return f"{stage}: {done:,}" if done else f"{stage} ..."
    share = min(done / total, 1.0)
    return f"{stage} [{'#' * int(share * _BAR_WIDTH):-<{_BAR_WIDTH}}] {share:.0%}"


def say(message: str, *, err: bool = True) -> None:
    """Prints a line in place of any progress that is showing."""
    _clear()
    click.echo(message, err=err)


def _clear() -> None:
    if sys.stderr.isatty():
        click.echo(_CLEAR_LINE, err=True, nl=False)


@contextmanager
def progress_display() -> Iterator[Progress]:
    """Draws progress on a terminal, and leaves nothing of it behind. Elsewhere it writes lines."""
    if not sys.stderr.isatty():
        yield (lines := _LogLines(0 if _is_log(sys.stderr) else _QUIET_SECONDS))
        lines.end_stage()
        return
    try:
        yield _StatusLine()
    finally:
        _clear()


def _is_log(stream: TextIO) -> bool:
    """Whether it is a file or the journal's socket. A program may be reading a pipe for errors."""
    try:
        mode = os.fstat(stream.fileno()).st_mode
    except OSError:
        return False
    return stat.S_ISREG(mode) or stat.S_ISSOCK(mode)
