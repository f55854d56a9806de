"""Mozilla's Fluent. A pattern is given to the translator as an ICU message."""

import re
from collections.abc import Iterator

from fluent.syntax import FluentParser, ast

from hiero.corpus.plurals import CATEGORIES
from hiero.documents.keyed.nodes import MalformedError, Node, Syntax, Value
from hiero.text.markup import icu
from hiero.text.written import Span

_NOT_PROSE = re.compile(r"(?i).*(?:access-?key|commandkey|keycode)|key|style|modifiers")
"""The attributes that hold a key's letter or a style."""
_SIMPLE_PLACEABLE = re.compile(r"\{ ?[$-]?[\w.]+ ?\}")
_INDENT = "    "


def _parse(text: str) -> Node:
    root = Node("", 0, len(text), "group", inside=0)
    try:
        body = FluentParser().parse(text).body
    except RecursionError:
        raise MalformedError(0, "placeables nest too deep") from None
    for entry in body:
        if isinstance(entry, ast.Junk):
            raise MalformedError(_span(entry.annotations[0])[0], entry.annotations[0].message or "")
        if isinstance(entry, ast.Message | ast.Term):
            root.children.append(_entry(text, entry))
    return root


def _entry(text: str, entry: ast.Message | ast.Term) -> Node:
    is_term = isinstance(entry, ast.Term)
    start, end = _span(entry.id)[0] - is_term, _end(text, entry)
    node = Node(
        "-" * is_term + entry.id.name, start, end, "list", inside=text.index("=", start) + 1
    )
    if entry.value:
        value = _value(text, entry.value, node.inside, 1)
        node.children.append(Node("", node.inside, value.end, "text", value))
    for attribute in entry.attributes:
        first = _span(attribute)[0]
        child = Node(attribute.id.name, first, _end(text, attribute))
        # A term's attributes are facts of grammar, which messages select by.
        if not (is_term or _NOT_PROSE.fullmatch(child.key)):
            child.kind, child.value = (
                "text",
                _value(text, attribute.value, text.index("=", first) + 1, 2),
            )
        node.children.append(child)
    for child in node.children if entry.comment else ():
        child.comment = (entry.comment and entry.comment.content) or ""
    return node


def _value(text: str, pattern: ast.Pattern, start: int, depth: int) -> Value:
    """The literal starts straight after the `=`."""
    converter = _Converter(text)
    message = converter.to_icu(pattern)

    def write(new: str) -> str:
        return converter.to_fluent(new, depth, is_variant=False)

    return Value(message, start, _end(text, pattern), write)


class _Converter:
    """Converts one pattern, and remembers what ICU cannot spell."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._placeables: dict[str, str] = {}
        self._selects: dict[str, tuple[str, str]] = {}
        """Each select expression's selector and default key, by its name in the message."""

    def to_icu(self, pattern: ast.Pattern) -> str:
        return "".join(
            one.value if isinstance(one, ast.TextElement) else self._placeable(one)
            for one in pattern.elements
        )

    def to_fluent(self, message: str, depth: int, *, is_variant: bool) -> str:
        body = "".join(self._pieces(message, depth)) or '{ "" }'
        if "\n" in body and not is_variant:
            return f"\n{_INDENT * depth}" + re.sub(r"\A[.*\[]", r'{ "\g<0>" }', body)
        return f" {body}"

    def _placeable(self, placeable: ast.Placeable) -> str:
        select, spelled = placeable.expression, self._text[slice(*_span(placeable))]
        if not isinstance(select, ast.SelectExpression):
            name = spelled if _SIMPLE_PLACEABLE.fullmatch(spelled) else ""
            name = (
                name
                or "{"
                + "_".join(re.findall(r"[A-Za-z0-9]+", spelled))[:40]
                + f"_{len(self._placeables)}}}"
            )
            self._placeables[name] = spelled
            return name
        keys = [self._text[slice(*_span(variant.key))] for variant in select.variants]
        default = next(key for key, one in zip(keys, select.variants, strict=True) if one.default)
        selector = self._text[slice(*_span(select.selector))]
        name = "_".join(re.findall(r"[A-Za-z0-9]+", selector))[:40] or "n"
        name += f"_{len(self._selects)}" * (
            self._selects.get(name, (selector, default)) != (selector, default)
        )
        self._selects[name] = selector, default
        is_plural = "other" in keys and all(one in CATEGORIES or one.isdigit() for one in keys)
        branches = (
            f" {'=' * key.isdigit()}{key} {{{self.to_icu(variant.value)}}}"
            for key, variant in zip(keys, select.variants, strict=True)
        )
        return f"{{{name}, {'plural' if is_plural else 'select'},{''.join(branches)}}}"

    def _pieces(self, message: str, depth: int) -> Iterator[str]:
        known = "|".join(map(re.escape, self._placeables)) or "(?!)"
        pattern = re.compile(rf"{icu.HEAD}|{known}|\{{ ?[$-][\w-]+ ?\}}|[{{}}]|\n *[.*\[]?|\A | \Z")
        choices, at = icu.Choices(message), 0
        while found := pattern.search(message, at):
            yield message[at : found.start()]
            sign, at = found[0], found.end()
            if sign.endswith(",") and (choice := choices.parse(found.start(), at)):
                yield self._select(message[choice.start : choice.end], choice.branches, depth)
                at = choice.end
            elif sign.startswith("\n"):
                indent = _INDENT * depth * (len(sign) > 1 or not message.startswith("\n", at))
                yield f"\n{indent}" + re.sub(r"[.*\[]", r'{ "\g<0>" }', sign[1:])
            elif sign.endswith("}") and len(sign) > 1:
                yield self._placeables.get(sign, sign)
            else:
                yield f'{{ "{sign[0]}" }}{sign[1:]}'
        yield message[at:]

    def _select(self, argument: str, spans: tuple[Span, ...], depth: int) -> str:
        name = argument[1 : argument.index(",")].strip()
        selector, default = self._selects.get(name, (f"${name}", "other"))
        branches = icu.branches(argument, spans)
        keys = [icu.selector(branch.head).removeprefix("=") for branch in branches]
        default = default if default in keys else keys[-1]
        lines = [f"{{ {selector} ->"]
        for key, branch in zip(keys, branches, strict=True):
            text = self.to_fluent(argument[slice(*branch.span)], depth + 2, is_variant=True)
            lines.append(f"{'   *' if key == default else _INDENT}[{key}]{text}")
        return f"\n{_INDENT * depth}".join([*lines, "}"])


def _span(node: ast.SyntaxNode) -> Span:
    assert node.span is not None
    return node.span.start, node.span.end


def _end(text: str, node: ast.SyntaxNode) -> int:
    start, end = _span(node)
    return start + len(text[start:end].rstrip(" \r\n"))


SYNTAX = Syntax(label="Fluent", parse=_parse)
