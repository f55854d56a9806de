"""The replies and the glossary that hold for one request: a project's, and then its base's."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from hiero.corpus.plurals import CATEGORIES, split_category, with_category
from hiero.search.terms import Entry
from hiero.store.project.controls import Reply
from hiero.store.store import Store

if TYPE_CHECKING:
    from hiero.learning.plurals.forms import PluralForms

_Find = Callable[[Sequence[str]], Reply | None]
"""Gives the newest reply in the first of some contexts that has one, or else the newest of all."""


class Taught(NamedTuple):
    line: str
    reply: str
    is_in_context: bool = True
    """False if it was taught only for another context than the request's."""
    plural: str | None = None
    """The category that it was taught for."""


class Memory:
    """Each look-up takes the plural category that is wanted, if one is.

    A reply for another category is given only if there is none for that one.
    """

    def __init__(
        self, stores: Sequence[Store], context: str, plurals: Callable[[], "PluralForms | None"]
    ) -> None:
        self._layers = [store.controls for store in stores]
        self._context, self.plurals = context, plurals

    @property
    def has_glossary(self) -> bool:
        return any(layer.has_glossary for layer in self._layers)

    def taught_line(self, line: str, plural: str | None = None) -> Taught | None:
        finds: list[_Find] = [partial(layer.taught_line, line) for layer in self._layers]
        if plural and (forms := self.plurals()):
            finds.append(partial(_trained_form, line, list(forms.trained(line))))
        return self._best(finds, plural)

    def taught_sentence(self, words: Sequence[str], plural: str | None = None) -> Taught | None:
        """The best reply among the taught lines that have these words."""
        return self._best([partial(layer.taught_sentence, words) for layer in self._layers], plural)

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

    def _best(self, finds: Iterable[_Find], plural: str | None) -> Taught | None:
        first = None
        for taught in self._found(finds, plural):
            if plural in (None, taught.plural):
                return taught
            first = first or taught
        return first

    def _found(self, finds: Iterable[_Find], plural: str | None) -> Iterator[Taught]:
        for find in finds:
            if not (reply := find(() if plural else (self._context, ""))):
                continue
            name, category = split_category(reply.context)
            if plural or category:
                # The newest reply shows a context that has an entry, if the request's has none.
                reply = find(self._contexts((self._context, "", name), plural)) or reply
                name, category = split_category(reply.context)
            fits = not (self._context and name) or self._context in (name, reply.context)
            yield Taught(reply.line, reply.text, fits, category)

    def _contexts(self, names: Sequence[str], plural: str | None) -> list[str]:
        forms = self.plurals()
        others = None, forms.rule.ordinary if forms else "other", *reversed(CATEGORIES)
        wanted = [with_category(name, plural) for name in names if plural]
        wanted += (with_category(name, category) for name in names for category in others)
        return [one or "" for one in dict.fromkeys(wanted)]


def _trained_form(
    line: str, forms: Sequence[tuple[str, str]], contexts: Sequence[str]
) -> Reply | None:
    fitting = (form for context in contexts for form in forms if form[0] == context)
    found = next(fitting, forms[0] if forms else None)
    return Reply(0, line, "", "", found[1], found[0]) if found else None
