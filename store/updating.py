"""Adding sentence pairs to a grammar and taking them out, exactly and all or none."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from hiero import _native
from hiero.batches import batches
from hiero.corpus.links import parse_links
from hiero.corpus.pairs import MAX_PAIR_WORDS, AlignedPair
from hiero.corpus.reading import TextPair
from hiero.errors import InputError, UnknownPairError
from hiero.grammar.extraction import count_pair
from hiero.grammar.loading import open_grammar
from hiero.resources import Progress, ignore_progress
from hiero.store.store import Store
from hiero.syntax.penn import format_tree

if TYPE_CHECKING:
    from hiero.store.model import Model

MAX_WEIGHT = 100_000
"""Low enough that counts, which are 64-bit integers, cannot overflow in practice."""
_WORDS_A_BATCH = 10_000
_CACHE_BYTES = 128 << 20


@dataclass
class UpdateSummary:
    pairs: int = 0
    empty: int = 0
    """Skipped for an empty side."""
    long: int = 0
    """Skipped for a side of over MAX_PAIR_WORDS words."""


def add_pairs(
    model: Model, pairs: Iterable[TextPair], weight: int = 1, progress: Progress = ignore_progress
) -> UpdateSummary:
    _check_weight(weight)
    summary = UpdateSummary()
    with _counting(model).writing():
        usable = _usable(model, pairs, summary, progress)
        _add(model.store, (_aligned(model, pair, weight) for _, pair in usable))
    return summary


def remove_pairs(
    model: Model, pairs: Iterable[TextPair], progress: Progress = ignore_progress
) -> UpdateSummary:
    """Each pair takes out the copy of it that was added last, whatever that one's weight."""
    summary = UpdateSummary()
    store = _counting(model)

    def taken() -> Iterator[AlignedPair]:
        for text, pair in _usable(model, pairs, summary, progress):
            stored, copies_left = _take_out(store, pair, text.where)
            store.controls.unteach(
                model.frontend.key(text.source), (pair.source, pair.target), copies_left
            )
            yield stored

    with store.writing():
        _subtract(store, taken())
    return summary


def learn(model: Model, text: TextPair, weight: int) -> None:
    """A model without counts remembers the pair, but takes no rules from it."""
    _check_weight(weight)
    store, pair = model.store, _one_pair(model, text)
    counted = [_aligned(model, pair, weight)] if store.settings.origin == "trained" else []
    with store.writing():
        reply = model.frontend.as_taught(text.targets[0])
        store.controls.teach(model.frontend.key(text.source), (pair.source, pair.target), reply)
        store.state_row.add()
        _add(store, counted)


def forget(model: Model, text: TextPair) -> None:
    store, pair = model.store, _one_pair(model, text)
    with store.writing():
        was_taught = store.controls.unteach(
            model.frontend.key(text.source), (pair.source, pair.target)
        )
        store.state_row.add()
        if store.settings.origin == "trained" or not was_taught:
            _subtract(store, [_take_out(store, pair, "")[0]])


def _counting(model: Model) -> Store:
    if model.settings.origin != "trained":
        raise InputError(
            f"{model.folder.path}: an imported model has no counts to update; "
            "it still takes taught sentences, a glossary, bans and tuning"
        )
    return model.store


def _check_weight(weight: int) -> None:
    if not (isinstance(weight, int) and 1 <= weight <= MAX_WEIGHT):
        raise InputError(f"the weight must be a whole number from 1 to {MAX_WEIGHT:,}")


def _one_pair(model: Model, text: TextPair) -> AlignedPair:
    for _, pair in _usable(model, [text], UpdateSummary(), ignore_progress):
        return pair
    raise InputError(f"each side of a pair must have from 1 to {MAX_PAIR_WORDS} words")


def _usable(
    model: Model, pairs: Iterable[TextPair], summary: UpdateSummary, progress: Progress
) -> Iterator[tuple[TextPair, AlignedPair]]:
    """The pairs that training would not skip, with such alignments as were given."""
    frontend = model.frontend
    for text in pairs:
        try:
            source, target = frontend.source(text.source), frontend.target(text.targets[0])
            lengths = len(source.words), len(target)
            if not min(lengths):
                summary.empty += 1
            elif max(lengths) > MAX_PAIR_WORDS:
                summary.long += 1
            else:
                summary.pairs += 1
                progress("Updating", summary.pairs, 0)
                links = tuple(parse_links(alignment, *lengths) for alignment in text.alignments)
                tree = format_tree(source.tree) if source.tree else None
                yield text, AlignedPair(source.words, target, links, tree)
        except InputError as error:
            raise InputError(_located(text.where, str(error))) from None


def _located(where: str, message: str) -> str:
    return f"{where}: {message}" if where else message


def _aligned(model: Model, pair: AlignedPair, weight: int) -> AlignedPair:
    alignments = pair.alignments or model.aligner.align(pair.source, pair.target)
    return replace(pair, alignments=alignments, weight=weight)


def _take_out(store: Store, pair: AlignedPair, where: str) -> tuple[AlignedPair, int]:
    """Removes a pair from the corpus. Returns it as it was stored, and how many copies are left."""
    copies = store.corpus.copies(pair)
    if not copies:
        raise UnknownPairError(_located(where, "this pair is not in the model"))
    number, stored = ([one for one in copies if one[1].alignments == pair.alignments] or copies)[-1]
    store.corpus.remove(number, stored)
    return stored, len(copies) - 1


def _add(store: Store, pairs: Iterable[AlignedPair]) -> None:
    for batch in _counted(store, pairs, 1):
        store.add_to_corpus(batch)


def _subtract(store: Store, pairs: Iterable[AlignedPair]) -> None:
    for batch in _counted(store, pairs, -1):
        store.count_subtrees(batch, -1)


def _counted(
    store: Store, pairs: Iterable[AlignedPair], sign: int
) -> Iterator[Sequence[AlignedPair]]:
    """Yields each batch once the overlay has its rules."""
    # Not the decoder's own, whose caches must never see what may yet be rolled back.
    grammar = open_grammar(store, store.settings, _CACHE_BYTES)
    for batch in batches(pairs, _WORDS_A_BATCH, lambda pair: len(pair.source) + len(pair.target)):
        ids, changes = store.add_words(batch), _native.Changes()
        for pair in batch:
            count_pair(changes, pair, ids, store.settings, sign)
        rules, amounts, gained = grammar.resolve(changes)
        store.overlay.write(rules, amounts)
        store.state_row.add(rules=gained, pairs=sign * len(batch), changed_pairs=len(batch))
        yield batch
