"""The replies and the glossary that hold for one request: a project's, and then its base's."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from hiero.search.terms import Entry
from hiero.store.project.controls import Reply
from hiero.store.store import Store


class Taught(NamedTuple):
    line: str
    reply: str
    is_in_context: bool = True
    """False if it was taught only for another context than the request's."""


class Memory:
    def __init__(self, stores: Sequence[Store], context: str) -> None:
        self._layers = [store.controls for store in stores]
        self._context = context

    @property
    def has_glossary(self) -> bool:
        return any(layer.has_glossary for layer in self._layers)

    def taught_line(self, line: str) -> Taught | None:
        return self._first(layer.taught_line(line, self._context) for layer in self._layers)

    def taught_sentence(self, words: Sequence[str]) -> Taught | None:
        """The best reply among the taught lines that have these words."""
        return self._first(layer.taught_sentence(words, self._context) for layer in self._layers)

    def glossary(self, first_words: Iterable[str], sentence: Callable[[], str]) -> list[Entry]:
        """The entries that may match a sentence, whose words and text are case-folded.

        Of two entries with one source, the later holds.
        """
        wanted = set(first_words) if self.has_glossary else ()
        return [one for layer in reversed(self._layers) for one in layer.glossary(wanted, sentence)]

    def first_words(self, prefixes: Iterable[str]) -> set[str]:
        """The first words of glossary entries that start with any of these prefixes."""
        lists = (layer.first_words(prefix) for prefix in prefixes for layer in self._layers)
        return {word for words in lists for word in words}

    def _first(self, replies: Iterable[Reply | None]) -> Taught | None:
        for reply in filter(None, replies):
            fits = not (self._context and reply.context) or reply.context == self._context
            return Taught(reply.line, reply.text, fits)
        return None
