"""The syntax of moses.ini: sections, feature lines and weights."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from hiero.corpus.lines import SPACES, split_words
from hiero.errors import InputError
from hiero.interop.weights import NumberedLine, content_lines


@dataclass(frozen=True)
class Section:
    line: int
    entries: list[NumberedLine]


@dataclass(frozen=True)
class Feature:
    """One line of [feature]."""

    line: int
    kind: str
    name: str
    options: Mapping[str, str]


class Config:
    """A parsed moses.ini. The `take` methods remove sections, so those left over are unhandled."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.sections: dict[str, Section] = {}
        self._unnamed: Counter[str] = Counter()
        section = None
        for number, text in content_lines(path):
            line = text.partition("#")[0].rstrip(SPACES)
            if line.startswith("[") and line.endswith("]"):
                section = self.sections.setdefault(line[1:-1].strip(SPACES), Section(number, []))
            elif section is None:
                raise self.error(number, "expected a section such as [feature]")
            else:
                section.entries.append((number, line))

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}:{line}: {cause}")

    def take(self, name: str) -> list[NumberedLine]:
        section = self.sections.pop(name, None)
        return section.entries if section else []

    def take_words(self, name: str) -> list[NumberedLine]:
        return [(number, word) for number, line in self.take(name) for word in split_words(line)]

    def take_integers(self, name: str) -> list[int]:
        return [self.integer(number, word) for number, word in self.take_words(name)]

    def integer(self, line: int, text: str) -> int:
        if not (text.isascii() and text.removeprefix("-").isdigit() and len(text) < 10):
            raise self.error(line, f"{text[:40]!r} is not a whole number of up to nine digits")
        return int(text)

    def feature(self, line: int, kind: str, options: Mapping[str, str]) -> Feature:
        """Names a feature as Moses does: unless it has a name, by its kind and a count."""
        name = options.get("name")
        if name is None:
            name = f"{kind}{self._unnamed[kind]}"
            self._unnamed[kind] += 1
        return Feature(line, kind, name, options)

    def take_features(self) -> list[Feature]:
        features = []
        for number, line in self.take("feature"):
            kind, *options = split_words(line)
            pairs = [option.partition("=") for option in options]
            if broken := [key for key, equals, _ in pairs if not equals]:
                raise self.error(number, f"option {broken[0]!r} of {kind} is not key=value")
            features.append(self.feature(number, kind, {key: value for key, _, value in pairs}))
        return features

    def find_file(self, line: int, name: str) -> Path:
        """Finds a file beside moses.ini or else in the working folder, with or without `.gz`."""
        places = (self.path.parent / name, Path(name))
        for place in places:
            for path in (place, Path(f"{place}.gz")):
                if path.is_file():
                    return path
        binary_suffixes = (".minphr", ".minlexr", ".binphr.idx", ".binlexr.idx")
        if any(Path(f"{place}{suffix}").exists() for place in places for suffix in binary_suffixes):
            raise self.error(line, f"{name} is binarised; give the text table it was made from")
        raise self.error(line, f"there is no file {name}")
