"""One side's conventions: how its text becomes words, and its words text."""

import json
from collections.abc import Sequence
from pathlib import Path

from hiero.errors import ModelError
from hiero.text.casing import LINE_START, CaseCounts, Truecaser, contexts, is_shouted
from hiero.text.japanese import load_tagger
from hiero.text.spacing import Spacer, SpacingCounts
from hiero.text.tokens import Token, Tokenizer, known_abbreviations


class LanguageTrainer:
    def __init__(self, side: str, code: str) -> None:
        self._side = side
        if code == "ja":
            load_tagger()  # A missing extra is reported before any work is done.
        self._abbreviations = known_abbreviations(code)
        self._tokenizer = Tokenizer(code, self._abbreviations)
        self._case = CaseCounts()
        self._spacing = SpacingCounts()

    def add(self, line: str) -> None:
        tokens = self._tokenizer.tokens(line)
        self._case.add(tokens)
        if self._side == "target":
            self._spacing.add(tokens)

    def write(self, folder: Path) -> None:
        self._case.write_forms(folder / f"{self._side}-case.txt")
        conventions = {
            "abbreviations": self._abbreviations,
            "capitals": self._case.capitals(),
            "spaces": self._spacing.spaces(),
        }
        text = json.dumps(conventions, ensure_ascii=False, indent=1, sort_keys=True)
        (folder / f"{self._side}.json").write_text(text + "\n", encoding="utf-8")


class Language:
    def __init__(self, folder: Path, side: str, code: str) -> None:
        self.code = code
        path = folder / f"{side}.json"
        try:
            conventions = json.loads(path.read_text(encoding="utf-8"))
            self.tokenizer = Tokenizer(code, conventions["abbreviations"])
            self.spacer = Spacer(dict(conventions["spaces"]))
            self.truecaser = Truecaser(folder / f"{side}-case.txt", dict(conventions["capitals"]))
        except OSError as error:
            raise ModelError(f"{error.filename or path}: {error.strerror}") from None
        except (ValueError, KeyError, TypeError):
            raise ModelError(f"{path}: is damaged") from None

    def source_words(self, tokens: Sequence[Token], *, is_sentence: bool = True) -> tuple[str, ...]:
        """Words in the forms that a grammar is likeliest to know, whatever was typed."""
        words = [token.word for token in tokens]
        shouts = is_sentence and is_shouted(tokens)
        for index, context in contexts(tokens):
            is_positional = shouts or (is_sentence and self._is_positional(context))
            words[index] = self.truecaser.own_case(words[index], is_positional=is_positional)
        return tuple(words)

    def target_words(self, tokens: Sequence[Token]) -> tuple[str, ...]:
        """Words without the capitals that `SplitLine.join` will put back."""
        words = [token.word for token in tokens]
        shouts = is_shouted(tokens)
        for index, context in contexts(tokens):
            word = words[index]
            if shouts or (word[0].isupper() and self._is_positional(context)):
                form = self.truecaser.own_case(word, is_positional=True)
                words[index] = form if shouts or form[1:] == word[1:] else word
        return tuple(words)

    def _is_positional(self, context: str) -> bool:
        return context == LINE_START or (bool(context) and self.truecaser.takes_capital(context))
