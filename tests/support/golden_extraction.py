"""Writes out, as text, exactly what a rule extraction counts from aligned pairs.

A golden file holds its own inputs, as JSON: `settings` lines, each followed by `pair` lines. The
pairs are model-written or random. The indented lines under a pair are its output:

    rule SOURCE ||| TARGET ||| links ||| orientations or head-final ||| count ||| times seen
    words SOURCE:TARGET=count ...    (NULL is the null word, and * the sum over all words)
    subtree TYPE monotone|swap count

Counts of rules and words are in units of 1/720,720. A long list is replaced by its SHA-256.

Run as a script with a new extraction's number, it writes that number's golden files from the
inputs of the number before.
"""

import hashlib
import io
import json
import sys
from pathlib import Path

from hiero import _native
from hiero.corpus.links import parse_links
from hiero.grammar.extraction.registry import extractor_for
from hiero.grammar.notation import format_side
from hiero.grammar.symbols import WordIds
from hiero.pairs import AlignedPair, format_links
from hiero.settings import ModelSettings
from hiero.syntax.head_final import head_finalize
from hiero.syntax.penn import format_tree, parse_tree

GOLDEN = Path(__file__).parents[1] / "hiero/grammar/extraction/golden"
_MOST_LISTED = 30
_ONE_BYTE_IDS = range(_native.FIRST_WORD, 192)
_ORIENTATIONS = ("monotone", "swap", "right", "left")
_ORIENTED, _HEAD_FINAL = 0x10, 0x20


def golden_files(number):
    return sorted((GOLDEN / str(number)).glob("*.txt"))


def rendered(text, number):
    """The inputs of the golden file `text`, each pair followed by extraction `number`'s output."""
    lines = []
    for line in text.splitlines():
        if line.startswith(" "):
            continue
        lines.append(line)
        kind, _, fields = line.partition(" ")
        if kind == "settings":
            settings = ModelSettings(**json.loads(fields), extraction=number)
        elif kind == "pair":
            pair = _pair(settings, **json.loads(fields))
            lines += (f"  {output}" for output in _outputs(pair, settings))
    return "".join(f"{line}\n" for line in lines)


def _pair(settings, source, target, links, weight=1):
    """For a model of trees, `source` is a tree, and `links` apply after its head finalization."""
    words, target, brackets = tuple(source.split(" ")), tuple(target.split(" ")), None
    if settings.source_format == "tree":
        tree = head_finalize(parse_tree(source), settings.head_final)
        words, brackets = tree.words(), format_tree(tree)
    alignments = tuple(parse_links(one, len(words), len(target)) for one in links)
    return AlignedPair(words, target, alignments, brackets, weight)


def _outputs(pair, settings):
    extractor = extractor_for(settings)
    ids = WordIds(_numbered(extractor.source_symbols(pair)), _numbered(pair.target))
    sources, targets = (
        {0: "NULL", 1: "*"} | {number: word for word, number in side.items()}
        for side in (ids.source, ids.target)
    )
    rules, lexicon = [], []
    sink = _native.SortingSink(
        16 << 20, lambda _, frame: rules.append(frame), lambda _, frame: lexicon.append(frame)
    )
    extractor.count_pair(sink, pair, ids)
    sink.flush()
    if settings.head_final:
        yield f"tree {pair.tree}"
    spelled = (f"rule {_rule(key, sources, targets)} ||| {n} ||| {t}" for key, n, t in _read(rules))
    yield from _listed("rules", spelled)
    words = (f"{sources[key[0]]}:{targets[key[1]]}={count}" for key, count, _ in _read(lexicon))
    yield " ".join(("words", *_listed("pairs", words)))
    if settings.reordering == "subtree":
        for (kind, is_monotone), count in sorted(extractor.subtree_counts(pair).items()):
            yield f"subtree {kind} {'monotone' if is_monotone else 'swap'} {count}"


def _numbered(words):
    """Gives the words ids that each take one byte of a key."""
    return {word: _ONE_BYTE_IDS[at] for at, word in enumerate(sorted(set(words)))}


def _listed(name, items):
    items = sorted(items)
    if len(items) <= _MOST_LISTED:
        return items
    digest = hashlib.sha256("\n".join(items).encode()).hexdigest()
    return [f"{len(items)} {name} {digest}"]


def _read(frames):
    """Yields (key, count, times seen) from the front-coded frames of the native sorter."""
    for frame in frames:
        stream, key = io.BytesIO(frame), b""
        while stream.tell() < len(frame):
            key = key[: _leb128(stream)] + stream.read(_leb128(stream))
            yield key, _leb128(stream), _leb128(stream)


def _leb128(stream):
    byte = stream.read(1)[0]
    return byte if byte < 0x80 else byte - 0x80 + (_leb128(stream) << 7)


def _rule(key, sources, targets):
    """Spells out a sorter's key: a target key, a source key and an occurrence."""
    target_ids, core, rest = key.split(b"\0", 2)
    source_ids = _native.source_symbols(core + b"\0" + rest[:1])
    gaps = iter(range(len(source_ids)))
    source = [next(gaps) if one < _native.FIRST_WORD else sources[one] for one in source_ids]
    target = [
        one - _native.FIRST_GAP if one < _native.FIRST_WORD else targets[one] for one in target_ids
    ]
    flags, stream = rest[1], io.BytesIO(rest[2:])
    linked = {j: _leb128(stream) for j, symbol in enumerate(target) if isinstance(symbol, str)}
    links = [(i, j) for i in range(len(source)) for j, bits in linked.items() if bits >> i & 1]
    notes = [_ORIENTATIONS[flags & 3], _ORIENTATIONS[flags >> 2 & 3]] if flags & _ORIENTED else []
    notes += ["head-final"] if flags & _HEAD_FINAL else []
    fields = format_side(source), format_side(target), format_links(links), " ".join(notes)
    return " ||| ".join(field or "-" for field in fields)


if __name__ == "__main__":
    new = int(sys.argv[1])
    texts = {path.name: rendered(path.read_text("utf-8"), new) for path in golden_files(new - 1)}
    (GOLDEN / str(new)).mkdir()  # Fails for a number that is frozen already.
    for name, text in texts.items():
        (GOLDEN / str(new) / name).write_text(text, "utf-8")
