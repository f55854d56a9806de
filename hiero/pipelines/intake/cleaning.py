"""Warns of a corpus's unsound pairs, lists them, and may leave them out."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from itertools import chain, islice, tee
from pathlib import Path

from hiero.corpus.inputs import Cleaning, CorpusFiles, TextPair
from hiero.corpus.lines import is_blank, split_words
from hiero.corpus.links import parse_links
from hiero.documents.reading import read_pairs
from hiero.errors import InputError
from hiero.pairs import MAX_PAIR_WORDS
from hiero.pipelines.intake.copy import CorpusCopy
from hiero.resources import Progress, release_memory
from hiero.screening.flaws import Flaw
from hiero.screening.screen import Screen, Sides
from hiero.settings import ModelSettings
from hiero.text.sizes import is_far_too_long
from hiero.translation.frontend import Frontend

_EXAMPLES, _SHOWN_CHARACTERS = 2, 50
_FEWEST_COMPARED = 5
"""Fewer pairs than this are not worth reading the model's own pairs for."""


@dataclass(frozen=True)
class Intake:
    """Reads pairs for a model with these settings."""

    settings: ModelSettings
    cleaning: Cleaning
    report: Callable[[str], None]
    frontend: Frontend | None = None
    """The model's own, if the model exists."""
    trusted: Callable[[], Iterable[Sides]] = tuple
    """Gives a sample of the model's pairs."""

    def copy(self, files: CorpusFiles, path: Path, progress: Progress) -> CorpusCopy:
        """Copies the corpus to `path`, and reports its flaws."""
        languages = self.settings.source_lang, self.settings.target_lang
        pairs = read_pairs(files, *languages, self.report, is_lenient=self.cleaning.leaves_out)
        found = _Findings()
        with ExitStack() as stack:
            rejects = self.cleaning.rejects
            if rejects:
                _check_rejects(rejects, files)
            listing = rejects and stack.enter_context(rejects.open("w", encoding="utf-8"))

            def kept() -> Iterator[TextPair]:
                for pair, flaw in self._judged(pairs):
                    found.add(pair, flaw)
                    if flaw and listing:
                        listing.write(_listed(pair, flaw))
                    if not (flaw and self.cleaning.leaves_out):
                        yield pair

            copy = CorpusCopy.read(kept(), files.name, path, progress)
        release_memory()
        for line in found.lines(self.cleaning):
            self.report(line)
        if self.cleaning.leaves_out and found.counts and found.counts.total() == found.pairs:
            raise InputError(f"{files.name}: --clean would leave out every pair")
        return copy

    def _judged(self, pairs: Iterator[TextPair]) -> Iterator[tuple[TextPair, Flaw | None]]:
        head = list(islice(pairs, _FEWEST_COMPARED))
        trusted = self.trusted() if len(head) == _FEWEST_COMPARED else ()
        screen = Screen(self.settings.source_lang, self.settings.target_lang, trusted)
        read, screened = tee(map(self._with_sides, chain(head, pairs)))
        flaws = screen.flaws(sides for _, sides in screened if sides)
        for pair, sides in read:
            yield pair, next(flaws) if sides else Flaw.UNREADABLE if pair.fault else None

    def _with_sides(self, pair: TextPair) -> tuple[TextPair, Sides | None]:
        """Finds whether a pair can be read, and its sides as plain text unless it is skipped."""
        source, target = pair.source, pair.targets[0]
        if pair.fault or any(is_blank(one) or is_far_too_long(one) for one in (source, target)):
            return pair, None
        try:
            if self.cleaning.leaves_out:
                self._check_readable(pair)
            if self.settings.source_format == "tree":
                source = " ".join(self._words(pair)[0])
        except InputError as error:
            # Without --clean, the step that reads the pair stops with this error.
            return replace(pair, fault=str(error)) if self.cleaning.leaves_out else pair, None
        return pair, (source, target) if source else None

    def _check_readable(self, pair: TextPair) -> None:
        if "\ufffd" in pair.source + pair.targets[0]:
            raise InputError("has a byte that is invalid in its encoding")
        if pair.alignments:
            # Before training, raw text has no words yet, so only the links' form is checked.
            is_unknown = self.settings.source_lang and not self.frontend
            lengths = (MAX_PAIR_WORDS,) * 2 if is_unknown else map(len, self._words(pair))
            sources, targets = lengths
            for alignment in pair.alignments:
                parse_links(alignment, sources, targets)

    def _words(self, pair: TextPair) -> tuple[tuple[str, ...], tuple[str, ...]]:
        frontend = self.frontend or Frontend(self.settings, Path())
        return frontend.source(pair.source).words, frontend.target(pair.targets[0])


class _Findings:
    def __init__(self) -> None:
        self.pairs = 0
        self.counts: Counter[Flaw] = Counter()
        self._examples: dict[Flaw, list[TextPair]] = {}

    def add(self, pair: TextPair, flaw: Flaw | None) -> None:
        self.pairs += bool(flaw) or not (is_blank(pair.source) or is_blank(pair.targets[0]))
        if flaw:
            self.counts[flaw] += 1
            if self.counts[flaw] <= _EXAMPLES:
                self._examples.setdefault(flaw, []).append(pair)

    def lines(self, cleaning: Cleaning) -> Iterator[str]:
        start = "Left out" if cleaning.leaves_out else "Warning: found"
        for flaw, count in self.counts.most_common():
            yield f"{start} {count:,} of {self.pairs:,} pairs {flaw.value}, such as:"
            for pair in self._examples[flaw]:
                sides = (_shortened(side) for side in (pair.source, pair.targets[0]))
                yield f"  {pair.where}: {pair.fault or ' -> '.join(sides)}"
        if self.counts and not cleaning.leaves_out:
            listed = f"{cleaning.rejects} lists" if cleaning.rejects else "--rejects FILE lists"
            yield f"--clean leaves such pairs out, and {listed} them."


def _shortened(text: str) -> str:
    return repr(text[:_SHOWN_CHARACTERS] + "…" * (len(text) > _SHOWN_CHARACTERS))


def _listed(pair: TextPair, flaw: Flaw) -> str:
    reason = f"{flaw.code}: {pair.fault}" if pair.fault else flaw.code
    cells = (
        " ".join(split_words(one)) for one in (pair.where, reason, pair.source, pair.targets[0])
    )
    return "\t".join(cells).encode(errors="replace").decode() + "\n"


def _check_rejects(rejects: Path, files: CorpusFiles) -> None:
    inputs = filter(None, (files.source, *files.targets, *files.alignments, *files.corpora))
    if any(rejects.resolve().is_relative_to(path.resolve()) for path in inputs):
        raise InputError(f"{rejects}: the rejects must not be written over or into the corpus")
