"""The `hiero` command."""

import atexit
import gc
import importlib
import io
import os
import select
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hiero.errors import HieroError, missing_library
from hiero.tools import commands

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_OBJECTS_BETWEEN_COLLECTIONS = 20_000
"""The garbage collector's first threshold, far above Python's default."""


class Commands(click.Group):
    """Imports a subcommand only when it runs, since start-up time counts."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_command_modules())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = _command_modules().get(cmd_name)
        if module is None:
            return None
        command: click.Command = importlib.import_module(module).command
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except BrokenPipeError:  # From --help or --version.
            _flush_or_drop_stdout()
            ctx.exit(0)

    def invoke(self, ctx: click.Context) -> object:
        try:
            result = super().invoke(ctx)
            sys.stdout.flush()  # If this failed at exit instead, it would print a traceback.
        except HieroError as error:
            raise _failure(str(error)) from error
        except ModuleNotFoundError as error:
            raise _failure(str(missing_library(error))) from error
        except MemoryError as error:
            raise _failure("out of memory") from error
        except KeyboardInterrupt:
            ctx.exit(128 + signal.SIGINT)
        except OSError as error:
            reader_has_gone = isinstance(error, BrokenPipeError) and _stdout_has_no_reader()
            _flush_or_drop_stdout()
            if reader_has_gone:
                ctx.exit(0)
            place = "" if error.filename is None else f"{error.filename}: "
            raise _failure(f"{place}{error.strerror or error}") from error
        return result

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        """The entry point of the installed script, which has the process to itself."""
        _open_missing_streams()
        _use_utf8()
        _outlive_stderr()
        # Our arrays are small, and BLAS's thread for each core costs start-up time and memory.
        for library in ("OPENBLAS", "MKL"):
            os.environ.setdefault(f"{library}_NUM_THREADS", "1")
        # Collecting is wasted on imports, which make many objects but no garbage, and at exit.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
        return super().__call__(*args, **kwargs)


def _command_modules() -> dict[str, str]:
    """Maps each command's name to its module's, from the file names alone.

    `building/head_finalize.py` is `head-finalize`, and `building/import_.py` is `import`.
    """
    return {
        path.stem.rstrip("_").replace("_", "-"): (
            f"{commands.__name__}.{path.parent.name}.{path.stem}"
        )
        for path in Path(commands.__file__).parent.glob("*/[a-z]*.py")
    }


def _failure(message: str) -> click.ClickException:
    """An error that click prints on one line, before it exits with status 1."""
    return click.ClickException(message.replace("\n", "\\n"))


def _open_missing_streams() -> None:
    """Opens /dev/null on each closed standard stream, lest a later file take its descriptor."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode))


def _use_utf8() -> None:
    if sys.getfilesystemencoding() == "ascii":
        # Arguments and file names are decoded at start-up, so only a new start can change that.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")


class _Messages(io.FileIO):
    """A file for stderr that drops its output once nobody reads it."""

    def write(self, data: "ReadableBuffer") -> int:
        try:
            return super().write(data)
        except BrokenPipeError:
            return memoryview(data).nbytes


def _outlive_stderr() -> None:
    """Lets a job go on when nobody reads its messages any more, as after `2>&1 | head`."""
    messages = io.BufferedWriter(_Messages(sys.stderr.fileno(), "w", closefd=False))
    sys.stderr = io.TextIOWrapper(messages, "utf-8", "backslashreplace", line_buffering=True)


def _stdout_has_no_reader() -> bool:
    """Tells a finished reader of stdout, such as `head`, from a broken pipe elsewhere."""
    poller = select.poll()
    poller.register(sys.stdout, 0)
    return bool(poller.poll(0))


def _flush_or_drop_stdout() -> None:
    """If stdout cannot be flushed, points it at /dev/null, so that the flush at exit succeeds."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="hiero-mt", prog_name="hiero")
def main() -> None:
    """Statistical machine translation that learns while it runs."""
