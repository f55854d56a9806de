"""What documentation tools add to Markdown: front matter, admonitions, display math and MDX.

Each is masked as plain CommonMark that has the same effect on the lines around it.
"""

import re
from collections.abc import Iterator

from hiero.text.markup.masks import Mask, masked, spans_of
from hiero.text.markup.templates import LINE_END, template_masks
from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan

_FRONT_MATTER = re.compile(
    r"\ufeff?(---|\+\+\+)[ \t\r]*+\n(?=(?:[ \t\r]*+(?:#[^\n]*+)?\n)*+(?:[\[{]|[^\n:=]{1,99}+[:=]))"
    r"(?s:.*?)\n(?:\1|\.\.\.)[ \t]*+(?=\r?\n|\Z)|\ufeff"
)
_END = r"(?=[ \t\r]*+$)"
_BRACES = r"\{[^{}]{0,2000}+\}"
for _ in range(4):
    _BRACES = rf"\{{(?:[^{{}}]|{_BRACES}){{0,2000}}+\}}"
_JSX_TAG = (
    r"</?(?P<component>[A-Z][a-z])?[\w.]*+"
    rf"""(?:\s++(?:[\w:-]++(?:=(?:"[^"]*+"|'[^']*+'|{_BRACES}))?|{_BRACES}))*+\s*+/?>"""
)
_EXTENSION = re.compile(
    r"(?m)^[ \t>]{0,40}+(?:"
    rf"(?P<indented>(?:!!!|\?\?\?\+?)(?: ?[\w-]++)++(?: +\")?|===[+!]? +\")"
    rf"(?:(?<=\")[^\n]*(?P<quote>\"))?{_END}"
    rf"|(?P<fenced>:::++ ?(?:[\w-]++)?(?:[ ]*+\{{[^\n]*+|(?P<bracket>\[)(?=[^\n]*\]))?)"
    r"(?(bracket)[^\n]*(?P<label_end>\][^\n]*+))"
    rf"|(?P<math>\$\$(?:[^$`]|\$(?!\$)){{0,20000}}+\$\$){_END}"
    r")|(?:\A|(?<=\A\n)|(?<=\n\n)|(?<=\n\r\n))(?P<module>"
    r"""(?:import (?:['"{*]|\w++(?:, [{*]| from ['"]))"""
    r"|export (?:(?:const|let|var) \w+ ?=|default |(?:async )?function |class \w+ [{e]|[{*]))"
    r"(?:[^\n]|\n(?![ \t\r]*+$))*+)"
    rf"|(?P<jsx>(?=</?[A-Za-z]){_JSX_TAG})"
)
_EXPRESSION = re.compile(_BRACES)
_IN_MATH = re.compile(r"(?m)^[ \t>]++|(\S)")
_NOT_MATH = re.compile(r"(?<=[\w/])\$(?=\w)|(?<=[,-])\$(?=\d)|(?<!\$)\$(?=\{\w+\}(?![$_^]))")
"""The dollar signs of `%1$s`, `$5-$9` and `${HOME}`, between which the parser would find math."""


def as_commonmark(text: str) -> tuple[str, list[MarkupSpan]]:
    """A text of the same length for the parser, and the spans of what was masked in it."""
    text = re.sub(r"\r(?!\n)", "\n", text)
    front = _FRONT_MATTER.match(text)
    head = [Mask(0, "\n" * front.end(), kinds.BLOCK)] if front else []
    text = masked(text, head)
    extensions = [mask for found in _EXTENSION.finditer(text) for mask in _masks(found)]
    text = _NOT_MATH.sub("%", masked(text, extensions))
    templates = list(template_masks(text))
    return masked(text, templates), spans_of([*head, *extensions, *templates])


def _masks(found: re.Match[str]) -> Iterator[Mask]:
    def block(group: str, shown: str) -> Mask:
        return Mask(found.start(group), shown.ljust(len(found[group])), kinds.BLOCK)

    # A heading ends with its line, as a title does. A list item takes in the indented lines.
    if found["indented"]:
        yield block("indented", "- #")
    elif found["fenced"]:
        yield block("fenced", "#")
    elif found["math"]:
        yield block("math", _IN_MATH.sub(lambda one: "x" if one[1] else one[0], found["math"]))
    elif found["module"]:
        yield block("module", "#")
    elif found["component"] and _is_alone(found):
        yield block("jsx", "#")
    else:
        for one in _EXPRESSION.finditer(found.string, *found.span()):
            if found.string[one.start() - 1] in "= \n":
                yield Mask(one.start(), "x" * len(one[0]), None)
    yield from (block(group, "") for group in ("quote", "label_end") if found[group])


def _is_alone(tag: re.Match[str]) -> bool:
    text, start = tag.string, tag.start()
    before = text[max(start - 40, 0) : start].rpartition("\n")[2]
    return not before.strip() and bool(LINE_END.match(text, tag.end()))
