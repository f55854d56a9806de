"""Random documents of each format, and their structure as other parsers see it."""

import re
from collections import Counter
from xml.etree import ElementTree

from markdown_it import MarkdownIt

WORDS = [
    "el",
    "gato",
    "perro",
    "ve",
    "compra",
    "una",
    "bicicleta",
    "roja",
    "mi",
    "hermana",
    "duerme",
    "en",
    "parque",
    "y",
    "zorro",
]
ATOMS = [
    *("%1$s", "%(name)s", "{name}", "{{user}}", "${HOME}", ":field", "%{count}", "-E", "42"),
    *("--color=never", "/etc/a.conf", "notes.txt", "my_value", "getName()", "ana@example.org"),
    *("https://example.org/a?b=1", "example.org/a/b", "🎉", "=====", "3.14", "C:\\Temp\\x"),
]
"""Placeholders, paths and other tokens that must come through translation unchanged."""
IN_TURN = ["%s", "%d", "%5.2f", "%lu", "[X12X]", "{}"]
"""Placeholders that must also keep their order."""
_MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])


def phrase(rng, pairs, atoms=(), depth=0, outer=()):
    """Random words and atoms, some wrapped in one of `pairs`, which are (opener, closer)."""
    items = [rng.choice(WORDS)]
    for _ in range(rng.randint(0, 4)):
        free = [pair for pair in pairs if pair[0][0] not in outer]
        if free and depth < 3 and rng.random() < 0.3:
            opener, closer = rng.choice(free)
            # Emphasis, links and quotes are not nested in their own kind: that parses otherwise.
            inside = (*outer, opener[0]) if opener[0] in "*_[~\"'" else outer
            items.append(opener + phrase(rng, pairs, atoms, depth + 1, inside) + closer)
        else:
            items.append(rng.choice([*ATOMS, *atoms] if rng.random() < 0.3 else WORDS))
    if depth and rng.random() < 0.1:
        items.append("ve. Mi")
    return " ".join([*items, rng.choice(WORDS)] if depth or rng.random() < 0.5 else items)


def prose(rng, pairs, atoms=()):
    texts = (phrase(rng, pairs, atoms) for _ in range(rng.randint(1, 2)))
    return " ".join(text[0].upper() + text[1:] + rng.choice(".?!") for text in texts)


def message(rng):
    pairs = [("(", ")"), ("[", "]"), ('"', '"'), ("«", "»"), ("<b>", "</b>"), ("<g1>", "</g1>")]
    lines = [prose(rng, pairs, IN_TURN) for _ in range(rng.randint(1, 3))]
    text = "".join(line + rng.choice(["\n", "\n\n", "\t", "\r\n", "   "]) for line in lines)
    return rng.choice(["", " ", "\n", "\t"]) + text + rng.choice(["", "Mi gato:", "Mi gato…"])


def message_structure(text):
    """What translating must keep of a message. Fails unless brackets, quotes and tags nest."""
    opened, pairs = [], Counter()
    closers = {"(": ")", "[": "]", "“": "”", "‘": "’", "«": "»", "<b>": "</b>", "<g1>": "</g1>"}
    for found in re.finditer(r'</?\w+>|[()\[\]“”‘«»"]|’(?!\w)', text):
        mark = found[0]
        if mark == '"' and found.end() < len(text) and text[found.end()].isalnum():
            opened.append('"')
        elif mark in closers:
            opened.append(closers[mark])
        else:
            assert opened.pop() == mark
            pairs["quote" if mark in '"”’»' else mark] += 1
    assert not opened
    turns = re.findall("|".join(map(re.escape, IN_TURN)), text)
    return pairs, turns, re.findall(r"^\s+|\s{2,}|[\t\r\n]|[:…]\Z", text), atom_counts(text)


def html(rng, depth=0):
    pairs = [("<b>", "</b>"), ('<a href="x?a=1&amp;b">', "</a>"), ("<i>", "</i>"), ("(", ")")]
    atoms = ["<code>el gato</code>", '<img src="a.png"/>', "&amp;", "&lt;", "<br/>"]
    atoms += ['<span translate="no">mi <b>perro</b></span>', "<!-- el gato -->"]
    if depth == 2 or rng.random() < 0.4:
        name = rng.choice(["p", "h1", "li", "para", "pre", "script"])
        return f"<{name}>{prose(rng, pairs, atoms)}</{name}>"
    blocks = (html(rng, depth + 1) + rng.choice(["", "\n  "]) for _ in range(rng.randint(1, 3)))
    return f"<div>{''.join(blocks)}</div>"


def html_structure(text):
    def structure(element):
        if element.tag in ("code", "pre", "script") or element.get("translate"):
            element.tail = None
            return ElementTree.tostring(element, "unicode")
        children = [structure(child) for child in element]
        has_text = bool("".join(element.itertext()).strip())
        ordered = children if element.tag == "div" else sorted(children)
        return f"{element.tag} {element.attrib} {has_text} {ordered}"

    return structure(ElementTree.fromstring(text)), atom_counts(text)


def markdown(rng):
    pairs = [("*", "*"), ("**", "**"), ("_", "_"), ("[", '](a/b.md "T")'), ("~~", "~~"), ("(", ")")]

    def text():
        return prose(rng, pairs, ["`el <b> gato`", "<https://example.org>", "\\*"])

    blocks = [
        lambda: f"{text()}\n{text()}",
        lambda: f"## {text()}",
        lambda: f"- {text()}\n  - {text()}\n\n1. {text()}",
        lambda: f"> {text()} el\n> gato {text()}",
        lambda: f"```sh\n{text()}\n```",
        lambda: f"Mi gato:\n\n    {text()}",
        lambda: f"| {text()} | {text()} |\n|---|--:|\n| {text()} | 1 |",
    ]
    return "\n\n".join(rng.choice(blocks)() for _ in range(rng.randint(1, 3))) + "\n"


def markdown_structure(text):
    def inline(token):
        kept = token.content if token.type == "code_inline" else ""
        return f"{token.type} {token.attrs} {kept}"

    blocks = [
        sorted(inline(one) for one in block.children if one.type != "text")
        if block.type == "inline"
        else (block.type, block.content, block.map)
        for block in _MARKDOWN.parse(text)
    ]
    return blocks, atom_counts(text)


def icu(rng, depth=0):
    def branch():
        inner = [icu(rng, depth + 1)] if depth < 2 and rng.random() < 0.3 else []
        return "{" + phrase(rng, [("<b>", "</b>")], ["#", *inner]) + "}"

    choice = f"{{n{depth}, plural, =0 {branch()} one {branch()} other {branch()}}}"
    return choice if depth else f"{prose(rng, [])} Mi gato {choice} ve."


def icu_structure(text):
    path, seen = [], Counter()
    for found in re.finditer(r"(?:(?<= )(?:=0|one|other) )?\{(?:n\d, plural,)?|\}|#", text):
        if found[0] == "}":
            path.pop()
        else:
            seen[(*path, found[0])] += 1
            path += [found[0]] * (found[0] != "#")
    return path, seen, atom_counts(text)


def atom_counts(text):
    """Counts each of `ATOMS` where it stands apart from any word. Markdown's `_` is ignored."""
    text = re.sub(r"(?<![a-z0-9])_+|_+(?![a-z0-9])", " ", text)
    found = {
        atom: re.findall(rf"(.?){re.escape(atom)}(?![a-z0-9])", text, re.ASCII) for atom in ATOMS
    }
    return {
        atom: sum(atom[0] in "%${" or not re.match(r"[a-z0-9/]", one) for one in before)
        for atom, before in found.items()
    }


FORMATS = {
    "message": (message, message_structure, None),
    "html": (html, html_structure, "html"),
    "markdown": (markdown, markdown_structure, "markdown"),
    "icu": (icu, icu_structure, None),
}
"""For each kind of text: its generator, its structure function, and its `format`."""
