"""Puts a user's own translation into a document, where only the source's markup may be markup.

The translation is never parsed. The source's pieces of markup are looked for in it, each at most as
often as the source has it, and all else is escaped.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hiero.text.markup.elements import TAG
from hiero.text.markup.inert import LINE_BREAK, Syntax, without_added_lines
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token
from hiero.text.written import Span

_EMPHASIS = "*_~"


def fit_sentence(taught: str, tokens: Sequence[Token], syntax: Syntax) -> str:
    """Writes `taught` in the place of `tokens`, which hold no block markup."""
    breaks = [token.space for token in tokens[1:] if LINE_BREAK.search(token.space)]
    if not syntax.has_tags:
        text = fit_words(taught, tokens, syntax) if syntax.is_icu else taught
        return without_added_lines(text, f".{''.join(breaks)}.") if syntax.format else text
    # A break of the source also has what continues its block, such as `> `.
    line_break = re.compile("|".join([*map(re.escape, breaks), LINE_BREAK.pattern]))
    lines = [""]
    for (first, *others), markup in _escaped(taught, tokens, syntax, line_break):
        lines[-1:] = lines[-1] + first, *others
        lines[-1] += markup
    lines = [line.strip() for line in lines if line.strip()]
    lines[len(breaks) :] = filter(None, [" ".join(lines[len(breaks) :])])
    spaced = zip(["", *breaks], map(syntax.inert_line_start, lines), strict=False)
    return "".join(space + line for space, line in spaced)


def fit_words(taught: str, tokens: Sequence[Token], syntax: Syntax) -> str:
    """Escapes all of `taught` but the markup of `tokens`, wherever in a line it stands."""
    if not (syntax.has_tags or syntax.is_icu):
        return taught
    pieces = _escaped(taught, tokens, syntax, LINE_BREAK)
    return "".join(" ".join(text) + markup for text, markup in pieces).strip()


def fit_document(taught: str, source: str, tokens: Sequence[Token], syntax: Syntax) -> str | None:
    """Writes `taught` in the place of a whole text. None unless it has the text's own blocks."""
    frame = _frame(tokens)
    pieces: list[str] = []
    done = 0
    for before, after in pairwise([-1, *frame, len(tokens)]):
        inside, block = (
            tokens[before + 1 : after],
            tokens[after].text if after < len(tokens) else "",
        )
        is_last = after >= len(tokens) - 1
        end = taught.rfind(block, done) if is_last else taught.find(block, done)
        if end < 0 or bool(taught[done:end].strip()) != bool(inside):
            return None
        if inside:
            pieces += inside[0].space, fit_sentence(taught[done:end], inside, syntax)
        pieces += tokens[after].space if block else source[tokens[-1].end :], block
        done = end + len(block)
    return "".join(pieces)


def _escaped(
    taught: str, tokens: Sequence[Token], syntax: Syntax, line_break: re.Pattern[str]
) -> Iterator[tuple[list[str], str]]:
    """Each stretch of text as its escaped lines, with the source's markup that follows it."""
    # The translation of an ICU argument has the argument's own braces.
    keeps_braces = any(token.branches for token in tokens)
    done = 0
    for start, end in (*sorted(_own_markup(taught, tokens, syntax)), (len(taught), len(taught))):
        lines = line_break.split(taught[done:start])
        lines = [syntax.inert(line, keeps_braces=keeps_braces) for line in lines]
        if syntax.format == "markdown":
            # These signs would give a link of the source an address, or make it an image.
            if taught[done - 1 : done] == "]" and lines[0].startswith(("(", ":")):
                lines[0] = f"\\{lines[0]}"
            if lines[-1].endswith("!") and taught.startswith("[", start):
                lines[-1] = f"{lines[-1][:-1]}\\!"
        yield lines, taught[start:end]
        done = end


def _frame(tokens: Sequence[Token]) -> list[int]:
    """The positions of the block markup, and of the tags whose pair encloses any."""
    frame, opened = set(), []
    last_block = -1
    for at, token in enumerate(tokens):
        if token.kind is kinds.BLOCK:
            frame.add(last_block := at)
        elif token.kind is kinds.TAG and token.opens:
            opened.append(at)
        elif token.kind is kinds.TAG and (opener := opened.pop()) < last_block:
            frame.update((opener, at))
    return sorted(frame)


def _own_markup(taught: str, tokens: Sequence[Token], syntax: Syntax) -> Iterator[Span]:
    """The spans of `taught` that repeat the source's markup. Pairs count only if they nest."""
    pairs = Counter(
        (token.text, token.partner.text)
        for token in tokens
        if token.kind.role is Role.STYLE and token.opens and token.partner
    )
    singles = Counter(text for token in tokens for text in _single_markup(token, syntax))
    texts = sorted({*singles, *(half for pair in pairs for half in pair)}, key=len, reverse=True)
    openers = {opener for opener, _ in pairs}
    opened: list[re.Match[str]] = []
    for found in re.finditer("|".join(map(re.escape, texts)), taught) if texts else ():
        suited = (at for at in reversed(range(len(opened))) if pairs[opened[at][0], found[0]])
        if (at := next(suited, None)) is not None and _may_enclose(opened[at], found):
            pairs[opened[at][0], found[0]] -= 1
            yield from (opened[at].span(), found.span())
            del opened[at:]
        elif singles[found[0]]:
            singles[found[0]] -= 1
            yield found.span()
        elif found[0] in openers and _may_open(found):
            opened = [*opened[-len(tokens) :], found]


def _single_markup(token: Token, syntax: Syntax) -> Iterator[str]:
    """The pieces of a token that may stand in the translation unescaped, each by itself."""
    text = token.text
    if token.branches:
        yield from (tag[0] for tag in re.finditer(TAG, text))
    elif token.kind.role is Role.ATOM and syntax.inert(text) != text:
        # A bare sign is text in the source, but could be markup beside other text.
        is_bare = token.kind in (kinds.SYMBOL, kinds.RULER) and not re.fullmatch(r"\\.", text)
        if not (is_bare or text.endswith("<")):
            yield text


def _may_open(mark: re.Match[str]) -> bool:
    before, after = mark.string[mark.start() - 1 : mark.start()], mark.string[mark.end() :][:1]
    is_in_word = mark[0][0] == "_" and before.isalnum()
    return mark[0][0] not in _EMPHASIS or not (after.isspace() or is_in_word)


def _may_enclose(opener: re.Match[str], closer: re.Match[str]) -> bool:
    if opener[0][0] not in _EMPHASIS:
        return True
    inside = opener.string[opener.end() : closer.start()]
    is_in_word = closer[0][0] == "_" and opener.string[closer.end() :][:1].isalnum()
    return bool(inside.strip(_EMPHASIS)) and not (inside[-1].isspace() or is_in_word)
