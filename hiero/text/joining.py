"""A line's sentences, and the way from their translations back to one line of prose."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter

from hiero.text.casing import LINE_START, contexts, is_plain_word, is_shouted
from hiero.text.language import Language
from hiero.text.spacing import shapes
from hiero.text.tokens import Token, token_of

_UNSPACED_LANGUAGES = ("ja", "zh")


class SplitLine:
    def __init__(
        self, tokens: Sequence[Sequence[Token]], source: Language, target: Language
    ) -> None:
        self._tokens = tokens
        self._target = target
        self._source_has_case = not source.truecaser.is_lower_cased
        self.sentences = [source.source_words(sentence) for sentence in tokens]
        self.verbatim = [
            frozenset(i for i, token in enumerate(sentence) if token.kind in ("literal", "number"))
            for sentence in tokens
        ]
        """For each sentence, the positions of the words that must be copied through."""

    def join(self, translations: Sequence[Sequence[str]]) -> str:
        """One line from the words of each sentence's translation."""
        sentences = [
            _output_tokens(words, source)
            for words, source in zip(translations, self._tokens, strict=True)
        ]
        # Quotations run across sentences, so shapes are found for the whole line.
        line_shapes = iter(shapes([token for tokens in sentences for token in tokens]))
        texts = []
        for tokens, source in zip(sentences, self._tokens, strict=True):
            spaces = self._spaces(tokens, [next(line_shapes) for _ in tokens], source)
            words = self._cased(tokens, source)
            texts.append("".join(space + word for space, word in zip(spaces, words, strict=False)))
        return ("" if self._target.code in _UNSPACED_LANGUAGES else " ").join(filter(None, texts))

    def _cased(self, tokens: Sequence[Token], source: Sequence[Token]) -> list[str]:
        words = [token.text for token in tokens]
        shouts = is_shouted(source)
        for index, context in contexts(tokens):
            word = words[index]
            if shouts:
                words[index] = word.upper()
            elif context and is_plain_word(word) and self._takes_capital(context, source):
                words[index] = word[0].title() + word[1:]
        return words

    def _takes_capital(self, context: str, source: Sequence[Token]) -> bool:
        """A translation starts in the case that its source does, where that has one."""
        if context == LINE_START:
            index, first_context = next(contexts(source), (0, ""))
            word = source[index].text
            if first_context == LINE_START and word[0].isupper():
                return True
            if first_context == LINE_START and word.islower() and self._source_has_case:
                return False
        return self._target.truecaser.takes_capital(context)

    def _spaces(
        self, tokens: Sequence[Token], token_shapes: list[str], source: Sequence[Token]
    ) -> list[str]:
        """The space before each token."""
        in_source = {(a.text, b.text): b.space and " " for a, b in pairwise(source)}
        fused = _fused_pairs(source)
        tight_after = {a.text for a, b in pairwise(source) if _hugs(a, b.space, closing=False)}
        tight_before = {b.text for b in source if _hugs(b, b.space, closing=True)}
        spaces = [""]
        for (left, right), shape in zip(pairwise(tokens), pairwise(token_shapes), strict=True):
            pair = (left.text, right.text)
            if pair in fused or left.text in tight_after or right.text in tight_before:
                spaces.append("")
            elif self._mixes_scripts(left, right):
                spaces.append(in_source.get(pair, " "))
            else:
                spaces.append(self._target.spacer.between(*shape, in_source.get(pair)))
        return spaces

    def _mixes_scripts(self, left: Token, right: Token) -> bool:
        """Whether an untranslated word of an unspaced script stands beside a spaced one."""
        kinds = {left.kind, right.kind} - {"mark"}
        is_mixed = len(kinds) == 2 and "unspaced" in kinds
        return is_mixed and self._target.code not in _UNSPACED_LANGUAGES


def _output_tokens(words: Sequence[str], source: Sequence[Token]) -> list[Token]:
    """Literals come from the source alone: a rule may bring along a placeholder or a URL that
    belongs to its training sentence."""
    originals = {token.word: token for token in source}
    unused = Counter(token.word for token in source)
    tokens = []
    for word in words:
        token = originals.get(word) or token_of(word)
        unused[word] -= 1
        if token.kind != "literal" or unused[word] >= 0:
            tokens.append(token)
    # The decoder places these, but only the source's order keeps tags nested and gives each
    # placeholder an argument of its type.
    for is_ordered in (attrgetter("is_tag"), attrgetter("is_unnumbered_placeholder")):
        ordered = filter(is_ordered, source)
        tokens = [next(ordered) if is_ordered(token) else token for token in tokens]
    return tokens


def _hugs(token: Token, space: str, *, closing: bool) -> bool:
    """Whether this is a tag that touches the text it encloses."""
    return token.is_tag and not space and token.text.startswith("</") == closing


def _fused_pairs(source: Sequence[Token]) -> set[tuple[str, str]]:
    """The neighbours within such as `%s:%d` and `R&D`: words that only marks hold together."""
    fused: set[tuple[str, str]] = set()
    last_word = None
    for index, token in enumerate(source):
        if token.space or token.kind == "unspaced":
            last_word = None
        if token.kind not in ("mark", "unspaced"):
            if last_word is not None:
                fused.update(pairwise(item.text for item in source[last_word : index + 1]))
            last_word = index
    return fused
