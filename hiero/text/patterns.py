"""What a token is.

A stored model must tokenise a pair as it did when it learned it, so these patterns are part of
the model's format. Each is possessive or bounded, which keeps tokenising linear.
"""

import regex

# Scripts that are written without spaces between words.
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ーｰﾞﾟ\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
_LETTER = rf"[[\p{{L}}\p{{N}}]--[{_UNSPACED}]]"
_LETTERS = rf"{_LETTER}[{_LETTER}\p{{M}}\u00ad\u200c\u200d]*+"
_WORD = (
    rf"_*+{_LETTERS}"
    rf"(?:(?:[-.'’·]|_++|(?<=\d)(?:[,:/，．](?=\d)|[\u00a0\u2009\u202f](?=\d{{3}}(?!\d))))"
    rf"{_LETTERS})*+_*+"
)

_URL_CHARACTER = r"""[^\s<>"“”«»()\[\]\p{Hiragana}\u3000-\u303f\uff01-\uff20]"""
_URL = (
    r"(?:[A-Za-z][A-Za-z0-9+]{1,15}://|www\.|mailto:)"
    rf"(?:{_URL_CHARACTER}|\({_URL_CHARACTER}{{0,200}}+\)|\[{_URL_CHARACTER}{{0,200}}+\])+"
    r"(?<![.,;:!?'’…])"
)
_EMAIL = rf"{_LETTER}[{_LETTER}._%+'\-]{{0,63}}+@{_LETTERS}(?:[-.]{_LETTERS})++"
_PRINTF = (
    r"%(?:\d{1,3}\$|\(\w{1,60}\))?[-+#0']{0,4}(?:\d{1,4}|\*)?(?:\.(?:\d{1,4}|\*))?"
    r"(?:(?:hh|ll|[hlLqjzt])(?=[diouxXfeEgGcs]))?[A-Za-z@]"
)
_PLACEHOLDER = (
    rf"%[A-Z_]{{2,60}}%|{_PRINTF}|%\d{{1,2}}(?!\d)|%%"
    r"|\{\{[^{}]{1,80}\}\}|[$%#]?\{[\w.\[\]]{0,60}(?:[!:,][^{}\s]{1,30})?\}|\$[A-Za-z_][A-Za-z0-9_]*+"
)
_MARKUP = (
    r"</?[A-Za-z][\w:-]{0,30}(?:\ [^<>=]{1,40}=[^<>]{1,500})?\ ?/?>"
    r"|&(?:[A-Za-z][A-Za-z0-9]{1,10}|#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6});"
)
_PATH = rf"(?:~|\.\.?)?(?:/\.?{_WORD})++/?"
_OPTION = r"--[a-z][a-z0-9]*+(?:-[a-z0-9]++)*+(?!\w)|-[A-Za-z](?!\w)"
# regex's own \X takes quadratic time over a run of flags.
_CHARACTER = r"\p{RI}{2}|\S(?:[\p{M}\p{Emoji_Modifier}]|\u200d\S?)*+"
_AT_START = rf"(?<![{_LETTER}\p{{Pe}}\p{{Pf}}>%.,/\-])"

TOKEN = regex.compile(
    r"(?P<space>[\s\u200b\ufeff]*+)(?:"
    r"(?P<word>[A-Za-z\u00e0-\u00f6]++(?=[ ,;]))"  # Most tokens; the rest would agree, but slowly.
    rf"|(?P<literal>{_URL}|{_EMAIL}|{_MARKUP}|(?<!\d)(?:{_PLACEHOLDER})++)"
    rf"|(?P<word>{_WORD}|{_AT_START}(?:{_PATH}|{_OPTION}|[-+−](?=\d){_WORD}|[.@#]{_WORD}))"
    rf"|(?P<unspaced>(?:[[{_UNSPACED}]--\p{{P}}]\p{{M}}*+)++)"
    rf"|(?P<mark>\.++|-++|=++|\*++|\|++|_++|{_CHARACTER})"
    r"|\Z)",
    regex.VERSION1,
)
"""Matches the space before a token, then the token in the group of its kind."""

NUMBER = regex.compile(r"[-+−]?\d[\d\W]*+")
CHARACTER = regex.compile(_CHARACTER)
UNNUMBERED = regex.compile(rf"(?!%\d+\$|%\(|%[A-Z_]+%){_PRINTF}|\{{(?:[!:][^{{}}]+)?\}}")
"""Matches the start of a placeholder that takes the next argument, whichever that is."""
