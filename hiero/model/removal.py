"""Finds the stored copy of a pair that a user names, and takes it out of the store's tables."""

from collections import deque
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from hiero._native import Damaged
from hiero.corpus.inputs import TextPair
from hiero.corpus.plurals import split_category
from hiero.errors import UnknownPairError
from hiero.model.changing import Change, with_details
from hiero.pairs import AlignedPair, Links
from hiero.store.project.history import Entry, digest_of
from hiero.store.project.teachings import Teaching
from hiero.store.store import Store

_Copy = tuple[int, AlignedPair]
"""A stored pair, and the number of its corpus row."""
_WORTH_KEEPING = 8
"""A pair's copies are remembered for the next removal if reading them took more steps than this."""


class Remover:
    """Serves one change. Each method returns the pair whose counts must be subtracted.

    A lesson is named by its very text. The corpus holds only words, so any other copy is named by
    whatever text gives the same words.
    """

    def __init__(self, change: Change) -> None:
        self._change = change
        self._store, self._frontend = change.project.store, change.project.base.frontend
        self._untaught: dict[tuple[object, ...], _UntaughtCopies] = {}

    def take_lesson_first(self, text: TextPair, pair: AlignedPair) -> AlignedPair | None:
        """Undoes the latest `learn` of the pair, or else takes out its latest other copy."""
        if teaching := self._teaching(text):
            return self._unteach(teaching)
        return self._take_untaught(self._untaught_copies(pair), text, pair)

    def take_latest(self, text: TextPair, pair: AlignedPair) -> AlignedPair | None:
        """Takes out the pair's latest copy, preferring one that has the pair's alignments."""
        teaching, others = self._teaching(text), self._untaught_copies(pair)
        taught = teaching and self._copy_of(teaching, pair)
        other = others.latest(pair.alignments) if taught else None

        def rank(copy: _Copy) -> tuple[bool, int]:
            return copy[1].alignments == pair.alignments, copy[0]

        if teaching and not (taught and other and rank(other) > rank(taught)):
            return self._unteach(teaching)
        return self._take_untaught(others, text, pair)

    def take_entry(self, entry: Entry) -> AlignedPair | None:
        """Takes out the very copy that an entry added."""
        if entry.corpus_row is None:
            return self._unteach(self._store.teachings.of_reply(entry.id))
        stored = self._store.corpus.in_row(entry.corpus_row)
        self._note(entry, stored)
        return self._take((entry.corpus_row, stored))

    def _teaching(self, text: TextPair) -> Teaching | None:
        line, reply = self._frontend.key(text.source), self._frontend.as_taught(text.targets[0])
        find = self._store.teachings.find
        # A reply from before contexts were kept has none, whichever its file gave it.
        name = split_category(text.context)[0]
        wanted = (None,) if text.context is None else dict.fromkeys((text.context, name, ""))
        return next(filter(None, (find(line, reply, context) for context in wanted)), None)

    def _copy_of(self, teaching: Teaching, pair: AlignedPair) -> _Copy | None:
        if teaching.corpus_row is None:
            return None
        copies = self._store.corpus.copies(pair.source, pair.target, teaching.corpus_row)
        if (copy := next(copies, None)) is None or copy[0] != teaching.corpus_row:
            raise Damaged(f"row {teaching.corpus_row} of the corpus does not hold its lesson")
        return copy

    def _unteach(self, teaching: Teaching) -> AlignedPair | None:
        store, number = self._store, teaching.lesson
        reply = store.controls.reply(teaching.taught)
        pair = AlignedPair(tuple(reply.source.split(" ")), tuple(reply.target.split(" ")), ())
        copy, kept = self._copy_of(teaching, pair), {}
        if number is not None:
            lesson = store.lessons.read(number)
            pair = copy[1] if copy else AlignedPair(lesson.source, lesson.target, (lesson.links,))
            kept = {"batch": lesson.batch, "terms": [*store.lessons.terms_of(lesson).items()]}
        text = TextPair(reply.line, (reply.text,))
        entry = store.history.entry(reply.id) or self._change.unrecorded(
            "lesson", text, pair.weight
        )
        self._note(entry, pair, was_counted=bool(copy), **kept)
        store.teachings.remove(teaching)
        store.state_row.add()
        return copy and self._take(copy)

    def _note(
        self, entry: Entry, pair: AlignedPair, *, was_counted: bool = True, **of_lesson: object
    ) -> None:
        """Records a removal, with what it takes to put the entry back as it was."""
        words = digest_of(pair.source, pair.target)
        kept = {"words": words, "links": pair.alignments, "terms": [], **of_lesson}
        self._change.note_removed(with_details(entry, kept=kept), was_counted=was_counted)

    def _take_untaught(
        self, others: "_UntaughtCopies", text: TextPair, pair: AlignedPair
    ) -> AlignedPair:
        if (copy := others.latest(pair.alignments)) is None:
            place = f"{text.where}: " if text.where else ""
            cause = "this pair is not in the model"
            if next(self._store.corpus.copies(pair.source, pair.target), None):
                cause += "; a lesson has its words, but other numbers, addresses, tags or capitals"
            elif self._change.project.is_separate:
                cause = "this pair is not in the project, whose base is only read"
            raise UnknownPairError(place + cause)
        others.drop(copy)
        entry = self._store.history.in_corpus_row(copy[0])
        self._note(entry or self._change.unrecorded("pair", text, copy[1].weight), copy[1])
        return self._take(copy)

    def _untaught_copies(self, pair: AlignedPair) -> "_UntaughtCopies":
        if self._untaught and next(reversed(self._untaught.values())).steps <= _WORTH_KEEPING:
            self._untaught.popitem()
        key = pair.source, pair.target, pair.tree
        return self._untaught.setdefault(key, _UntaughtCopies(self._store, pair))

    def _take(self, copy: _Copy) -> AlignedPair:
        store, (number, stored) = self._store, copy
        store.corpus.remove(number, stored)
        if not any(store.corpus.copies(stored.source, stored.target)):
            store.matches.remove(stored)
        return stored


class _UntaughtCopies:
    """A pair's copies that belong to no lesson. Each is read once, and only when it is needed."""

    def __init__(self, store: Store, pair: AlignedPair) -> None:
        self.steps = 0
        """How many of the pair's copies have been read, the lessons' included."""
        self._unread = self._newest_first(store, pair)
        self._read: dict[tuple[Links, ...], deque[_Copy]] = {}

    def latest(self, alignments: tuple[Links, ...]) -> _Copy | None:
        """The latest copy with these alignments, or else the latest of all."""
        while not (alignments in self._read if alignments else self._read):
            if (copy := next(self._unread, None)) is None:
                break
            self._read.setdefault(copy[1].alignments, deque()).append(copy)
        if alignments in self._read:
            return self._read[alignments][0]
        return max((copies[0] for copies in self._read.values()), key=itemgetter(0), default=None)

    def drop(self, copy: _Copy) -> None:
        """Forgets the copy that `latest` has just given."""
        copies = self._read[copy[1].alignments]
        copies.popleft()
        if not copies:
            del self._read[copy[1].alignments]

    def _newest_first(self, store: Store, pair: AlignedPair) -> Iterator[_Copy]:
        words = pair.source, pair.target
        # A row of format 2 may hold several copies, of which the last are the lessons'.
        for number, in_row in groupby(store.corpus.copies(*words), itemgetter(0)):
            self.steps += 1
            copies = list(in_row)[store.teachings.copies_in_row(number, *words) :]
            yield from (copy for copy in copies if copy[1].tree == pair.tree)
