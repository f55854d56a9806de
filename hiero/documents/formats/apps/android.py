"""Android's string resources, which are read as `aapt2` reads them."""

import html
import re
from collections import Counter
from functools import partial

from hiero.corpus.plurals import CATEGORIES
from hiero.documents.formats.apps.xml_tree import XmlTree
from hiero.documents.keyed.files import utf16_escapes, with_surrogates_joined
from hiero.documents.keyed.nodes import Label, Node, Syntax, Value
from hiero.documents.xml.elements import NOT_XML, Element, declared_encoding

_TAG = r"""<(?P<slash>/?)(?P<name>[^\s<>/!]+)(?:[^<>"']|"[^"]*"|'[^']*')*+>"""
_PIECE = re.compile(rf"(?s)<!--.*?-->|<!\[CDATA\[(?P<data>.*?)\]\]>|(?P<tag>{_TAG})|[^<]+")
_IN_TEXT = re.compile(r'(?s)\\u([0-9A-Fa-f]{4})|\\(.)|"|[ \t\r\n]+|[^\\" \t\r\n]+')
_ESCAPED = {"n": "\n", "t": "\t"}
_ESCAPES = {"\\": "\\\\", "'": "\\'", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\u000d"}
_REFERENCE = re.compile(r"\s*[@?](?:[+*]?[\w.]+:)?(?:\w+/[\w.]+|null|empty|\w+)\s*")
_FRAGILE_SPACE = re.compile(r"\A | \Z|(?<= ) |[^\S\0-\x7f]")
"""The white space that Android's tools would drop, or turn into a plain space."""
_QUANTITY = re.compile(r"""quantity\s*=\s*["'](\w+)""")


def _parse(text: str) -> Node:
    tree = XmlTree(text, "resources")
    root = _group(tree, tree.root, "")
    for element in tree.root.elements:
        attributes, name = element.attributes, element.attributes.get("name", "")
        key = f"{name}@{attributes['product']}" if "product" in attributes else name
        kind = attributes.get("type") if element.name == "item" else element.name
        if "false" in (attributes.get("translatable"), tree.root.attributes.get("translatable")):
            kind = None
        if kind == "string":
            node = _string(tree, element, key)
        elif kind in ("plurals", "string-array"):
            node = _items(tree, element, key)
        else:
            node = Node(key, *tree.span(element))
        if not any(node.leaves()) and node.kind not in ("group", "list"):
            node.kind = "left out"
        root.children.append(node)
    # A string and a plural may have one name, since they are resources of different types.
    strings = {node.key for node in root.children if node.value}
    for node in root.children:
        node.key += f"@{node.kind}" * (not node.value and node.key in strings)
    return root


def _group(tree: XmlTree, element: Element, key: str) -> Node:
    content = tree.content(element)
    return Node(key, *tree.span(element), "group", inside=content[0] if content else -1)


def _items(tree: XmlTree, element: Element, key: str) -> Node:
    group = _group(tree, element, key)
    for number, item in enumerate(element.children("item")):
        node = _string(tree, item, str(number))
        found = _QUANTITY.search(tree.text, node.start, node.end)
        if element.name == "plurals" and found and found[1] in CATEGORIES and node.value:
            node.key, node.category, node.label = "", found[1], Label(*found.span(1))
        group.children.append(node)
    if element.name != "plurals":
        group.kind = "left out" if group.children and not any(group.leaves()) else "list"
    return group


def _string(tree: XmlTree, element: Element, key: str) -> Node:
    node, content = Node(key, *tree.span(element)), tree.content(element)
    if content is None:  # The literal takes in the `/>`, which it must open.
        end = f"</{element.name}>"
        node.value = Value("", node.end - 2, node.end, lambda new: f">{_write(new, '')}{end}")
    elif not _REFERENCE.fullmatch(literal := tree.text[slice(*content)]):
        text = _read(literal)
        is_formatted = element.attributes.get("formatted") != "false"
        formats = ("c",) if is_formatted and re.search(r"%(?:\d+\$)?[.\d]*[dfs]", text) else ()
        node.value = Value(text, *content, partial(_write, like=literal), formats)
    node.kind = "text" if node.value else "copied"
    return node


def _read(literal: str) -> str:
    """Tags stay as they are written. Outside quotation marks, a run of white space is a space."""
    parts, is_quoted = [], False
    for piece in _PIECE.finditer(literal.strip(" \t\r\n")):
        if piece["tag"]:
            parts.append(piece[0])
        elif not piece[0].startswith("<!--"):
            text = html.unescape(piece[0]) if piece["data"] is None else piece["data"]
            for found in _IN_TEXT.finditer(text):
                if found[1] or found[2]:
                    code, sign = found.groups()
                    parts.append(chr(int(code, 16)) if code else _ESCAPED.get(sign, sign))
                elif found[0] == '"':
                    is_quoted = not is_quoted
                else:
                    parts.append(found[0] if is_quoted or found[0].strip(" \t\r\n") else " ")
    return with_surrogates_joined("".join(parts))


def _write(text: str, like: str) -> str:
    """Only the tags that are elements in the literal `like` become elements, if they nest."""
    is_data = like.strip().startswith("<![CDATA[") and "]]>" not in text
    own = Counter(piece[0] for piece in _PIECE.finditer(like) if piece["tag"])
    tags: list[re.Match[str]] = []
    opened: list[re.Match[str]] = []
    for tag in re.finditer(_TAG, text):
        own[tag[0]] -= 1
        if own[tag[0]] < 0:
            continue
        if not tag["slash"]:
            (tags if tag[0].endswith("/>") else opened).append(tag)
        elif opened and opened[-1]["name"] == tag["name"]:
            tags += opened.pop(), tag
    parts, done = list[str](), 0
    for start, end in (*sorted(tag.span() for tag in tags), (len(text), len(text))):
        escaped = "".join(_ESCAPES.get(one, one) for one in NOT_XML.sub(" ", text[done:start]))
        parts += escaped if is_data else html.escape(escaped, quote=False), text[start:end]
        done = end
    literal = _FRAGILE_SPACE.sub(lambda space: f"\\u{ord(space[0]):04x}", "".join(parts))
    literal = re.sub(r"\A[@?]", r"\\\g<0>", literal)
    return f"<![CDATA[{literal}]]>" if is_data else literal


def _with_namespaces(text: str, source: str) -> str:
    root = re.search(r"<resources(?=\s*(?:[\w:]+\s*=|>))", text)
    missing = {
        found[1]: found[0]
        for found in re.finditer(r"""\bxmlns:(\w+)\s*=\s*["'][^"']*["']""", source)
        if re.search(rf"<{found[1]}:|\s{found[1]}:\w+\s*=", text)
        and f"xmlns:{found[1]}" not in text
    }
    at = root.end() if root else 0
    return text[:at] + "".join(f" {one}" for one in missing.values() if root) + text[at:]


SYNTAX = Syntax(
    label="Android XML",
    parse=_parse,
    declaration=declared_encoding,
    ascii_escape=utf16_escapes,
    completed=_with_namespaces,
)
