"""`polarity.json`: the words that negate, on both sides of a model. All are in lower case."""

import json
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from hiero import _native
from hiero.checksums import replace_recorded
from hiero.errors import ModelError


@dataclass(frozen=True)
class Negators:
    """The negative words of one side."""

    strong: list[str]
    """Words such as "not", which need a negation on the other side. The commonest is first."""
    weak: list[str]
    """Words such as "failed", which may stand for a negation on the other side, but need none."""
    prefixes: list[str]
    """A word that starts with one of these is weak too."""

    def is_strong(self, word: str) -> bool:
        return word.lower() in self.strong

    def has_strong(self, words: Iterable[str]) -> bool:
        return any(map(self.is_strong, words))

    def has_weak(self, words: Iterable[str]) -> bool:
        prefixes = tuple(self.prefixes)
        return any(word in self.weak or word.startswith(prefixes) for word in map(str.lower, words))


@dataclass(frozen=True)
class Polarity:
    source: Negators
    target: Negators
    opposites: list[tuple[str, str]]
    """Source and target words, such as "valid" and "ungültig", that translate each other only
    where one side has a negator and the other has none."""

    def is_kept(self, source: Collection[str], target: Collection[str]) -> bool:
        """Whether a strong negator on either side has a negator of any kind on the other."""
        ours, theirs = self.source.has_strong(source), self.target.has_strong(target)
        if ours == theirs:
            return True
        return self.target.has_weak(target) if ours else self.source.has_weak(source)

    def attach(self, grammar: _native.Grammar) -> None:
        source, target = (
            _native.Negators(
                *(_spellings(*words) for words in (side.strong, side.weak, side.prefixes))
            )
            for side in (self.source, self.target)
        )
        opposites = [(_spellings(one), _spellings(other)) for one, other in self.opposites]
        grammar.set_polarity(source, target, opposites)

    def save(self, path: Path) -> None:
        with replace_recorded(path) as unfinished:
            unfinished.write_text(json.dumps(asdict(self), ensure_ascii=False), encoding="utf-8")

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            found = json.loads(path.read_text(encoding="utf-8"))
            source, target = (
                Negators(**{name: _words(words) for name, words in found[side].items()})
                for side in ("source", "target")
            )
            pairs = map(_words, found["opposites"])
            return cls(source, target, [(one, other) for one, other in pairs])
        except OSError as error:
            raise ModelError(f"{path}: {error.strerror}") from None
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise ModelError(f"{path}: is damaged; delete it, and tune the model again") from None


def _spellings(*words: str) -> list[str]:
    """The words in each case that a grammar may know them in."""
    return [form for word in words for form in (word, word.capitalize(), word.upper())]


def _words(found: object) -> list[str]:
    if not isinstance(found, list) or not all(isinstance(one, str) and one for one in found):
        raise TypeError
    "".join(found).encode()  # A lone surrogate could not be passed to the search.
    return found
