"""Turns a training corpus into words."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from hiero.alignment import files
from hiero.corpus.inputs import TextPair
from hiero.corpus.links import parse_links
from hiero.errors import InputError
from hiero.pairs import MAX_PAIR_WORDS
from hiero.pipelines.intake.copy import CorpusCopy, pair_of
from hiero.pipelines.training.stages import Stage
from hiero.settings import ModelSettings
from hiero.syntax.penn import format_tree
from hiero.text.sizes import is_far_too_long
from hiero.translation.frontend import Frontend
from hiero.work.work import Work, join_pieces, write_whole

_PAIRS_A_BLOCK = 8000
_COUNTS = "pairs", "empty", "long", "untranslated", "words"
_MIXED = "some pairs have an alignment and some have none"


def write_words(
    copy: CorpusCopy,
    alignment_files: tuple[Path, ...],
    settings: ModelSettings,
    stage: Stage,
    work: Work,
) -> None:
    """Tokenises the usable pairs into parallel files in the stage's folder.

    The files hold each pair's words, its tree, its number in `copy`, the certain links between its
    copied tokens, such as numbers (in the file `pins`), and any alignments that were given.
    """
    task = _Tokeniser(settings, stage.model.text, alignment_files, work.new_folder())
    count, blocks = -(-copy.size // _PAIRS_A_BLOCK), list[_Block]()
    counts = stage.counts
    counts.update(dict.fromkeys(_COUNTS, 0))
    for block in work.map("Tokenising", task.write_block, copy.blocks(count), count):
        for name, more in block.counts.items():
            counts[name] += more
        if block.counts.get("pairs"):
            blocks.append(block)
            if block.alignments != blocks[0].alignments:
                raise InputError(f"{block.where}: {_MIXED}")
    if not blocks:
        repeated = counts["untranslated"]
        raise InputError(
            f"{copy.name}: there is no pair to train on: {counts['empty']:,} have an empty side "
            f"and {counts['long']:,} have a side of over {MAX_PAIR_WORDS} words"
            + (f"; {repeated:,} only repeat their source" if repeated else "")
        )
    counts["alignments"] = blocks[0].alignments
    links = (f"links-{index}" for index in range(blocks[0].alignments))
    for name in ("words", "trees", "numbers", "pins", *links):
        join_pieces((task.folder / f"{name}.{one.first}" for one in blocks), stage.folder / name)


class _Block(NamedTuple):
    first: int
    counts: dict[str, int]
    alignments: int
    """How many alignments each usable pair has."""
    where: str
    """The place of the first usable pair."""


@dataclass(frozen=True)
class _Tokeniser:
    settings: ModelSettings
    text_folder: Path
    alignment_files: tuple[Path, ...]
    folder: Path

    def write_block(self, block: tuple[int, list[bytes]]) -> _Block:
        """Writes a piece of each file, named after the file and the block's first pair."""
        first, lines = block
        frontend = Frontend(self.settings, self.text_folder)
        counts: Counter[str] = Counter()
        pieces: defaultdict[str, list[bytes]] = defaultdict(list)
        alignments, where = 0, ""
        for number, pair in enumerate(map(pair_of, lines), first):
            if is_far_too_long(pair.source) or is_far_too_long(pair.targets[0]):
                counts["long"] += 1
                continue
            try:
                source, target, fixed_links = frontend.pair(pair.source, pair.targets[0])
            except InputError as error:
                raise InputError(f"{pair.where}: {error}") from None
            lengths = len(source.words), len(target)
            if min(lengths) == 0 or max(lengths) > MAX_PAIR_WORDS:
                counts["long" if min(lengths) else "empty"] += 1
                continue
            if frontend.is_untranslated(pair.source, pair.targets[0]):
                counts["untranslated"] += 1
                continue
            if not counts["pairs"]:
                alignments, where = len(pair.alignments), pair.where
            if len(pair.alignments) != alignments:
                raise InputError(f"{pair.where}: {_MIXED}")
            for index in range(alignments):
                pieces[f"links-{index}"].append(self._given_links(pair, number, index, lengths))
            pieces["words"].append(files.pair_line(source.words, target))
            pieces["trees"].append(f"{format_tree(source.tree) if source.tree else ''}\n".encode())
            pieces["numbers"].append(b"%d\n" % number)
            pieces["pins"].append(files.links_record(fixed_links))
            counts["pairs"] += 1
            counts["words"] += sum(lengths)
        for name, parts in pieces.items():
            write_whole(self.folder / f"{name}.{first}", *parts)
        return _Block(first, dict(counts), alignments, where)

    def _given_links(
        self, pair: TextPair, number: int, index: int, lengths: tuple[int, int]
    ) -> bytes:
        try:
            return files.links_record(parse_links(pair.alignments[index], *lengths))
        except InputError as error:
            paths = self.alignment_files
            where = f"{paths[index]}:{number + 1}" if paths else pair.where
            raise InputError(f"{where}: {error}") from None
