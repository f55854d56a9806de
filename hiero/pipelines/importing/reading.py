"""Reading tables into temporary files, to learn what they hold before a store is made for them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from hiero import _native
from hiero.corpus.lines import is_blank, read_lines
from hiero.errors import InputError
from hiero.interop.escaping import Escapes
from hiero.interop.glue import Glue
from hiero.interop.tables import TableFormat
from hiero.interop.weights import NumberedLine
from hiero.pipelines.building.builder import AddWords
from hiero.pipelines.building.runs import KeyRange, Run, SortedRunWriter
from hiero.resources import Progress, Resources

_PROGRESS_LINES = 10_000
_SHARE_OF_MEMORY = 8
"""The reader's buffer is the memory budget divided by this."""
_MEMORY_FOR_ORDERED = 16 << 20
"""The buffer for rules that are not joined. They need no sorting, so more would gain nothing."""


def rule_lines(path: Path) -> Iterator[NumberedLine]:
    return ((n, line) for n, line in enumerate(read_lines(path), 1) if not is_blank(line))


def first_rule(path: Path) -> str:
    for _, line in rule_lines(path):
        return line
    raise InputError(f"{path}: there are no rules")


@dataclass(frozen=True)
class SpooledRules:
    """Parsed rules in temporary files, which serve a `Builder` as its `ImportedRules`."""

    runs: Sequence[Run]
    joins: bool
    progress: Progress

    def __call__(self, sink: _native.CountSink, sources: AddWords, targets: AddWords) -> None:
        """Gives `sink` the rules and deletes the files, so it can be called only once."""
        everything = KeyRange([(run.path, 0) for run in self.runs], b"", b"")
        _native.import_rules(everything.open(), self.joins, sink, sources, targets, self._report)
        for run in self.runs:
            Path(run.path).unlink()

    def _report(self, done: int) -> None:
        self.progress("Sorting rules", done, 0)


class TableReader:
    def __init__(
        self,
        scratch: Path,
        resources: Resources,
        features: Sequence[str] = (),
        weights: Mapping[str, float] | None = None,
    ) -> None:
        """`features` get the first feature numbers.

        With `weights`, the entries for one rule in all the tables are joined: the best-scoring copy
        is kept, and takes its orientations from any reordering table.
        """
        self._progress = resources.progress
        self._joins = weights is not None
        self._frames = SortedRunWriter(scratch)
        memory = resources.memory // _SHARE_OF_MEMORY
        self._spool = _native.Spool(
            memory if self._joins else min(memory, _MEMORY_FOR_ORDERED),
            self._frames,
            features,
            None if weights is None else dict(weights),
        )

    def read(self, path: Path, form: TableFormat, glue: Glue | None = None) -> int:
        """Gives any glue rules to `glue`. Returns the number of other lines."""
        parser, kept = form.parser(), 0
        for number, line in rule_lines(path):
            try:
                if self._spool.add(parser, line, glue is not None):
                    kept += 1
                elif glue is not None:
                    glue.add(form.parse(line))
            except (InputError, _native.BadLine) as error:
                raise InputError(f"{path}:{number}: {error}") from error
            if number % _PROGRESS_LINES == 0:
                self._progress(f"Reading {path.name}", number, 0)
        return kept

    @property
    def features(self) -> tuple[str, ...]:
        """The features' names, in the order in which they were first seen."""
        return tuple(self._spool.features)

    @property
    def longest_source(self) -> int:
        return self._spool.longest_source

    @property
    def escapes(self) -> Escapes:
        """(character, entity) for each escape, such as `&amp;`, that the tables used."""
        return tuple({character: name for name, character in sorted(self._spool.entities)}.items())

    def finish(self) -> SpooledRules:
        self._spool.flush()
        return SpooledRules(self._frames.runs, self._joins, self._progress)
