"""Turns a training corpus into words."""

from contextlib import ExitStack
from pathlib import Path

from hiero.alignment import files
from hiero.corpus.links import parse_links
from hiero.errors import InputError
from hiero.pairs import MAX_PAIR_WORDS
from hiero.pipelines.intake.copy import CorpusCopy
from hiero.pipelines.training.stages import Stage
from hiero.resources import Progress
from hiero.syntax.penn import format_tree
from hiero.text.sizes import is_far_too_long
from hiero.translation.frontend import Frontend


def write_words(
    copy: CorpusCopy,
    alignment_files: tuple[Path, ...],
    frontend: Frontend,
    stage: Stage,
    progress: Progress,
) -> None:
    """Tokenises the usable pairs into parallel files in the stage's folder.

    The files hold each pair's words, its tree, its number in `copy`, the certain links between its
    copied tokens, such as numbers (in the file `pins`), and any alignments that were given.
    """
    counts = stage.counts
    counts.update(pairs=0, empty=0, long=0, untranslated=0, words=0, alignments=0)
    with ExitStack() as stack:
        words, trees, numbers, fixed = (
            stack.enter_context((stage.folder / name).open("wb"))
            for name in ("words", "trees", "numbers", "pins")
        )
        given = []
        for number, pair in enumerate(copy.pairs("Tokenising", progress)):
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
                paths = (stage.folder / f"links-{n}" for n in range(len(pair.alignments)))
                given = [stack.enter_context(path.open("wb")) for path in paths]
            if len(pair.alignments) != len(given):
                raise InputError(f"{pair.where}: some pairs have an alignment and some have none")
            for index, (file, text) in enumerate(zip(given, pair.alignments, strict=True)):
                try:
                    file.write(files.links_record(parse_links(text, *lengths)))
                except InputError as error:
                    where = f"{alignment_files[index]}:{number + 1}" if alignment_files else None
                    raise InputError(f"{where or pair.where}: {error}") from None
            words.write(files.pair_line(source.words, target))
            trees.write(f"{format_tree(source.tree) if source.tree else ''}\n".encode())
            numbers.write(b"%d\n" % number)
            fixed.write(files.links_record(fixed_links))
            counts["pairs"] += 1
            counts["words"] += sum(lengths)
    counts["alignments"] = len(given)
    if not counts["pairs"]:
        repeated = counts["untranslated"]
        raise InputError(
            f"{copy.name}: there is no pair to train on: {counts['empty']:,} have an empty side "
            f"and {counts['long']:,} have a side of over {MAX_PAIR_WORDS} words"
            + (f"; {repeated:,} only repeat their source" if repeated else "")
        )
