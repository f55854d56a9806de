"""The tags of site generators and template languages, such as Jinja, Liquid and Hugo."""

import re
from collections.abc import Iterator

from hiero.text.markup.masks import Mask
from hiero.text.tokens import kinds

_BODY = r"(?:[^`\n{]|\{(?![{%])|\n(?![ \t\r]*\n)){0,2000}?"
_TAG = re.compile(
    rf"\{{\{{[<%]\s*+(?P<shortcode>/?[\w/.-]*+){_BODY}[>%]\}}\}}"
    rf"|\{{%[-+]?\s*+(?P<statement>\w++){_BODY}%\}}"
    rf"|(?P<comment>\{{#\s{_BODY}#\}}|\{{/\*{_BODY}\*/\}})"
    rf"|\{{\{{-?\s*+(?P<action>[#/^]?\w*+)(?:[^`\n{{}}]){{0,500}}+\}}\}}\}}?+"
)
_CONTROL = re.compile(
    r"if|el(?:se|s?if)|unless|for|empty|case|when|with|block\w*|plural|range|end\w*|[#/^]\w+"
)
"""The names of the tags that choose or repeat text, across which no word may move."""
_VERBATIM = ("raw", "verbatim", "comment", "highlight", "codeblock")
"""The names of the tags that enclose code."""
LINE_END = re.compile(r"[ \t\r]*+(?:\n|\Z)")
_LINE_START = re.compile(r"(?:\A|\n)[ \t>]*\Z")
_NOT_LINE_BREAK = re.compile(r"[^\r\n]")


def template_masks(text: str) -> Iterator[Mask]:
    """Each tag is shown as a word, so that a link's address may have one in it."""
    at = 0
    unclosed: set[str] = set()
    while tag := _TAG.search(text, at):
        start, at = tag.span()
        name = tag["shortcode"] or tag["statement"] or ""
        if name in _VERBATIM and name not in unclosed and text[start - 1 : start] != "`":
            closer = re.compile(rf"\{{%-?\s*end{name}\s*-?%\}}|\{{\{{[<%]\s*/{name}\s*[>%]\}}\}}")
            if end := closer.search(text, at):
                at = end.end()
            else:
                unclosed.add(name)
        is_alone = LINE_END.match(text, at) and _LINE_START.search(text, max(start - 40, 0), start)
        if (name and is_alone) or _CONTROL.fullmatch(tag["statement"] or tag["action"] or ""):
            kind = kinds.BLOCK
        else:
            kind = kinds.COMMENT if tag["comment"] else kinds.PLACEHOLDER
        yield Mask(start, _NOT_LINE_BREAK.sub("x", text[start:at]), kind)
