"""How often the translations of a catalogue's messages are broken, by translators' own tools."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import click
import polib
import regex

from hiero.errors import HieroError
from hiero.model.model import Model
from hiero.tools.benchmarks.harness.options import FILE, model_argument
from hiero.tools.benchmarks.harness.tables import print_table

_POFILTER_TESTS = (
    *("printf", "pythonbraceformat", "variables", "xmltags", "escapes", "urls", "emails"),
    *("filepaths", "functions", "options", "numbers", "brackets"),
    *("startwhitespace", "endwhitespace", "newlines", "tabs"),
)
# This message of pofilter's asks to translate FILE in --output=FILE, which is a matter of style.
_ADVICE = "Consider translating parameter"
_FAILURE = re.compile(r"\(pofilter\) (\w+): (.*)")
_OPTION = re.compile(r"(?<![\w%-])-[A-Za-z](?![\w-])")
_ENDING = re.compile(r"(?:([:：])|(\.\.\.|…))?\s*\Z")
_QUOTE = regex.compile(r"""["“”„«»]|(?<!\p{Latin})['’‘`‚]|['’‘`](?!\p{Latin})""")
_FATAL, _ANY = "Fatal errors from msgfmt", "Messages with any fault"


@click.command("real-text")
@model_argument
@click.argument("catalogues", metavar="PO...", type=FILE, nargs=-1, required=True)
@click.option("--show", is_flag=True, help="Also print each faulty translation.")
def command(model: Path, catalogues: tuple[Path, ...], show: bool) -> None:
    """Faults in MODEL's translations of each PO file's messages, and in the file's own."""
    for program, package in (("msgfmt", "gettext"), ("pofilter", "translate-toolkit")):
        if not shutil.which(program):
            raise HieroError(f"this benchmark needs the program {program}, from {package}")
    own: Counter[str] = Counter()
    ours: Counter[str] = Counter()
    messages, seconds = 0, 0.0
    with Model(model) as opened:
        opened.translate("")
        for path in catalogues:
            catalogue = polib.pofile(str(path))
            messages += len(catalogue)
            for number, entry in enumerate(catalogue):
                entry.occurrences = [("message", str(number))]
            own += _count(catalogue, show=False)
            start = time.process_time()
            for entry in catalogue:
                entry.flags.append("fuzzy")
                if not entry.msgid_plural:
                    entry.msgstr = opened.translate(entry.msgid).text
                for form in entry.msgstr_plural:
                    source = entry.msgid_plural if form else entry.msgid
                    entry.msgstr_plural[form] = opened.translate(source).text
            seconds += time.process_time() - start
            ours += _count(catalogue, show)
    names = (_FATAL, *sorted({*own, *ours} - {_FATAL, _ANY}), _ANY)
    rows: list[Sequence[object]] = [(name, ours[name], own[name]) for name in names]
    rows.append(("CPU ms a message", f"{1000 * seconds / max(messages, 1):.1f}", ""))
    print_table((f"Of {messages:,} messages", "hiero", "Their translators"), rows)


def _count(catalogue: polib.POFile, show: bool) -> Counter[str]:
    """Counts msgfmt's fatal errors, and the messages that have each other kind of fault."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "messages.po")
        catalogue.save(str(path))
        counts = Counter({_FATAL: _fatal_errors(path)})
        filtered = _filtered(path, catalogue.metadata.get("Language"))
    for number, entry in enumerate(catalogue):
        faults = filtered.get(number, set())
        for form, target in (entry.msgstr_plural or {0: entry.msgstr}).items():
            faults.update(_own_faults(entry.msgid_plural if form else entry.msgid, target))
        counts.update([*faults, _ANY] if faults else ())
        if faults and show:
            translation = entry.msgstr or entry.msgstr_plural
            click.echo(f"{', '.join(sorted(faults))}: {entry.msgid!r} -> {translation!r}", err=True)
    return counts


def _run(path: Path, *command: str) -> subprocess.CompletedProcess[str]:
    environment = os.environ | {"LC_ALL": "C"}
    return subprocess.run(
        command, cwd=path.parent, env=environment, capture_output=True, text=True, errors="replace"
    )


def _fatal_errors(path: Path) -> int:
    done = _run(path, "msgfmt", "-c", "--use-fuzzy", path.name)
    found = re.search(r"found (\d+) fatal error", done.stderr)
    if done.returncode and not found:
        raise HieroError(f"msgfmt failed: {done.stderr.strip()}")
    return int(found[1]) if found else 0


def _filtered(path: Path, language: str | None) -> dict[int, set[str]]:
    """Maps each faulty message's number to the pofilter tests that it fails."""
    options = [f"--test={name}" for name in _POFILTER_TESTS]
    options += [f"--language={language}"] if language else []
    done = _run(path, "pofilter", "--fuzzy", "--progress=none", *options, path.name, "failed.po")
    if done.returncode or "Error" in done.stderr:
        raise HieroError(f"pofilter failed: {done.stderr.strip()}")
    failed = path.with_name("failed.po")
    faults: dict[int, set[str]] = {}
    for entry in polib.pofile(str(failed)) if failed.exists() else ():
        found = (name for name, why in _FAILURE.findall(entry.tcomment) if _ADVICE not in why)
        faults[int(entry.occurrences[0][1])] = {f"pofilter {name}" for name in found}
    return faults


def _own_faults(source: str, target: str) -> Iterator[str]:
    """Yields the faults of a translation that pofilter does not look for."""
    if Counter(_OPTION.findall(source)) - Counter(_OPTION.findall(target)):
        yield "A short option changed"
    if len(_QUOTE.findall(target)) % 2 > len(_QUOTE.findall(source)) % 2:
        yield "Quotes left unbalanced"
    wanted, found = (_ENDING.search(text) for text in (source, target))
    if wanted and found and wanted.lastindex not in (None, found.lastindex):
        yield "A trailing colon or ellipsis lost"
