"""Warns of a corpus's unsound pairs, lists them, and may leave them out."""

import hashlib
import operator
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress
from pathlib import Path

from hiero.corpus.inputs import Cleaning, CorpusFiles, TextPair
from hiero.corpus.lines import is_blank, split_words
from hiero.corpus.links import parse_links
from hiero.documents.reading import read_pairs
from hiero.errors import InputError
from hiero.pairs import MAX_PAIR_WORDS
from hiero.pipelines.intake.copy import CorpusCopy, pair_of
from hiero.pipelines.intake.limits import check_files
from hiero.resources import Progress, Resources, ignore_progress, release_memory
from hiero.screening.flaws import Flaw
from hiero.screening.screen import PAIRS_A_BLOCK, Screen, Sides
from hiero.settings import ModelSettings
from hiero.text.sizes import is_far_too_long
from hiero.translation.frontend import Frontend
from hiero.work.work import open_work

_EXAMPLES, _SHOWN_CHARACTERS = 2, 50
_FEWEST_COMPARED = 5
"""Fewer pairs than this are not worth reading the model's own pairs for."""
_SAMPLED = 1000
_FLAWS = tuple(Flaw)
"""A flaw's code is its place here, from one. A sound pair's is zero."""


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

    def read(self, files: CorpusFiles, path: Path, progress: Progress) -> CorpusCopy:
        """Copies the corpus to `path`."""
        check_files(files)
        if self.cleaning.rejects:
            _check_rejects(self.cleaning.rejects, files)
        languages = self.settings.source_lang, self.settings.target_lang
        pairs = read_pairs(files, *languages, self.report, is_lenient=self.cleaning.leaves_out)
        return CorpusCopy.read(pairs, files.name, path, progress)

    def screen(self, copy: CorpusCopy, resources: Resources) -> CorpusCopy:
        """Reports the copy's flaws, and returns a copy of the pairs that are to be used."""
        inputs = ascii((copy.digest, self.settings, self.cleaning.leaves_out))
        name = f"screen-{hashlib.sha256(inputs.encode()).hexdigest()[:16]}"
        count = -(-copy.size // PAIRS_A_BLOCK)
        with open_work(resources, name) as work:
            task = partial(self._judge.flaws_of, self._screen(copy, has_blocks=count > 1))
            blocks = list(work.map("Screening pairs", task, copy.blocks(count), count))
            work.save()
        release_memory()
        codes = b"".join(codes for _, codes in blocks)
        findings = self._list(copy, codes, sum(pairs for pairs, _ in blocks))
        for line in findings.lines(self.cleaning):
            self.report(line)
        if not (findings.counts and self.cleaning.leaves_out):
            return copy
        if findings.counts.total() == findings.pairs:
            raise InputError(f"{copy.name}: --clean would leave out every pair")
        kept = compress(copy.lines(), map(operator.not_, codes))
        path = copy.path.with_suffix(".clean")
        clean = CorpusCopy.of_lines(kept, copy.name, path, ignore_progress)
        copy.path.unlink()
        return clean

    @property
    def _judge(self) -> "_Judge":
        return _Judge(self.settings, self.cleaning, self.frontend)

    def _screen(self, copy: CorpusCopy, *, has_blocks: bool) -> Screen:
        trusted = self.trusted() if copy.size >= _FEWEST_COMPARED else ()
        sampled = map(self._judge.with_sides, copy.sample(_SAMPLED) if has_blocks else ())
        sample = [sides for _, sides in sampled if sides]
        return Screen(self.settings.source_lang, self.settings.target_lang, trusted, sample)

    def _list(self, copy: CorpusCopy, codes: bytes, pairs: int) -> "_Findings":
        """Counts the flaws, and writes any file of rejects."""
        findings, rejects = _Findings(pairs), self.cleaning.rejects
        with rejects.open("w", encoding="utf-8") if rejects else nullcontext() as listing:
            for line, code in zip(compress(copy.lines(), codes), filter(None, codes), strict=True):
                pair, flaw = self._judge.with_sides(pair_of(line))[0], _FLAWS[code - 1]
                findings.add(pair, flaw)
                if listing:
                    listing.write(_listed(pair, flaw))
        return findings


@dataclass(frozen=True)
class _Judge:
    settings: ModelSettings
    cleaning: Cleaning
    frontend: Frontend | None

    def flaws_of(self, screen: Screen, block: tuple[int, list[bytes]]) -> tuple[int, bytes]:
        """How many of a block's pairs are flawed or have two sides, and each one's flaw's code."""
        read = [self.with_sides(pair_of(line)) for line in block[1]]
        flaws = iter(screen.flaws(sides for _, sides in read if sides))
        pairs, codes = 0, bytearray()
        for pair, sides in read:
            flaw = next(flaws) if sides else Flaw.UNREADABLE if pair.fault else None
            pairs += bool(flaw or sides) or not (is_blank(pair.source) or is_blank(pair.targets[0]))
            codes.append(_FLAWS.index(flaw) + 1 if flaw else 0)
        return pairs, bytes(codes)

    def with_sides(self, pair: TextPair) -> tuple[TextPair, Sides | None]:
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
    def __init__(self, pairs: int) -> None:
        self.pairs = pairs
        self.counts: Counter[Flaw] = Counter()
        self._examples: dict[Flaw, list[TextPair]] = {}

    def add(self, pair: TextPair, flaw: Flaw) -> None:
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
