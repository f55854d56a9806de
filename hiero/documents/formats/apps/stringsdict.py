"""Apple's `.stringsdict` files, which are property lists of plural rules."""

from hiero.corpus.plurals import CATEGORIES
from hiero.documents.formats.apps.strings import directive_formats
from hiero.documents.formats.apps.xml_tree import XmlTree, as_references
from hiero.documents.keyed.nodes import Label, MalformedError, Node, Syntax, Value
from hiero.documents.xml.elements import Element, as_content, declared_encoding, text_in

_SETTINGS = ("NSStringFormatSpecTypeKey", "NSStringFormatValueTypeKey")
_FORMAT_KEY = "NSStringLocalizedFormatKey"


def _parse(text: str) -> Node:
    tree = XmlTree(text, "plist")
    top = tree.root.child("dict")
    if top is None:
        raise MalformedError(tree.span(tree.root)[0], "expected <dict>")
    return _dictionary(tree, top, Node("", *tree.span(top)))


def _dictionary(tree: XmlTree, element: Element, node: Node) -> Node:
    items, content = element.elements, tree.content(element)
    node.kind, node.inside = "list" if node.key else "group", content[0] if content else -1
    for at in range(0, len(items), 2):
        key, value = items[at], items[at + 1 : at + 2]
        if key.name != "key" or not value or value[0].name == "key":
            raise MalformedError(tree.span(key)[0], "expected a <key> and its value")
        child = Node(text_in(key), tree.span(key)[0], tree.span(value[0])[1])
        literal, label = tree.content(value[0]), tree.content(key)
        if value[0].name == "dict":
            _dictionary(tree, value[0], child)
        elif value[0].name == "string" and child.key not in _SETTINGS and literal and label:
            own = text_in(value[0])
            child.kind, child.value = (
                "text",
                Value(own, *literal, as_content, directive_formats(own)),
            )
            if child.key in CATEGORIES:
                child.key, child.category, child.label = "", child.key, Label(*label)
            elif child.key == _FORMAT_KEY:
                child.key = "format"
        node.children.append(child)
    return node


SYNTAX = Syntax(
    label=".stringsdict",
    parse=_parse,
    declaration=declared_encoding,
    has_zero=True,
    ascii_escape=as_references,
)
