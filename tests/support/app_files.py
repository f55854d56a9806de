"""A small file of each of the apps' formats, and other programs' readers of them."""

import json
import plistlib
import re
from io import BytesIO

from bitexts import shouted

from hiero.documents.filling import Existing

PLIST = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0">\n<dict>\n{}</dict>\n</plist>\n'
)
SOURCES = {
    "strings.xml": """<?xml version="1.0" encoding="utf-8"?>
<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2">
    <string name="a">first</string>
    <string name="brand" translatable="false">brand</string>
    <!-- A remark. -->
    <string name="b">second</string>
    <color name="red">#f00</color>
    <string name="c">third</string>
</resources>
""",
    "a.strings": '"a" = "first";\n\n/* A remark. */\n"b" = "second";\nc = "third";\n',
    "a.stringsdict": PLIST.format(
        "".join(
            f"\t<key>{key}</key>\n\t<dict>\n\t\t<key>NSStringLocalizedFormatKey</key>\n"
            f"\t\t<string>{text}</string>\n\t</dict>\n"
            for key, text in (("a", "first"), ("b", "second"), ("c", "third"))
        )
    ),
    "en.json": '{\n  "a": "first",\n  "n": {\n    "b": "second"\n  },\n  "c": "third"\n}\n',
    "messages.json": '{"a": {"message": "first"}, "b": {"message": "second", "description": '
    '"A remark."}, "c": {"message": "third"}}',
    "app_en.arb": '{\n  "@@locale": "en",\n  "a": "first",\n  "b": "second",\n'
    '  "@b": {"description": "A remark."},\n  "c": "third"\n}\n',
    "a.properties": "a=first\n# A remark.\nb = sec\\\n    ond\nc: third",
    "a.ftl": "a = first\n\n# A remark.\nb =\n    .title = second\n    .accesskey = s\nc = third\n",
    "en.yml": "en:\n  a: first\n  n:\n    # A remark.\n    b: 'second'\n  c: \"third\"\n",
}
"""Each has the strings first, second and third."""


def merged(name, source, existing=None, record=None, languages=("en", "pl"), **options):
    old = existing and Existing(f"old/{name}", existing, record)
    return shouted(name, source, languages, existing=old, **options)


def strings_in(name, data):
    """A file's strings, as a reader that is not hiero's finds them."""
    suffix = name.rpartition(".")[2]
    if suffix in ("json", "arb"):
        return _leaves(json.loads(data.decode("utf-8-sig")))
    if suffix == "stringsdict":
        return _leaves(plistlib.loads(data))
    if suffix == "yml":
        import yaml

        return _leaves(yaml.safe_load(data))
    if suffix == "ftl":
        return _fluent_strings(data.decode("utf-8-sig"))
    from translate.storage import aresource, properties

    readers = {"xml": aresource.AndroidResourceFile, "strings": properties.stringsutf8file}
    store = readers.get(suffix, properties.javautf8file)(BytesIO(data))
    return [one.target or _joined(one.source) for one in store.units if one.getid()]


def _joined(text):
    return text.encode("utf-16", "surrogatepass").decode("utf-16")


def _leaves(value, key=""):
    if isinstance(value, dict):
        return [text for name, one in value.items() for text in _leaves(one, str(name))]
    return [] if re.match("@|description", key) else [value]


def _fluent_strings(text):
    from fluent.syntax import ast, parse

    def spelled(pattern):
        return "".join(
            one.value if isinstance(one, ast.TextElement) else one.expression.parse()["value"]
            for one in pattern.elements
        )

    entries = parse(text).body
    assert not any(isinstance(one, ast.Junk) for one in entries), text
    messages = [one for one in entries if isinstance(one, ast.Message)]
    titles = lambda message: [a.value for a in message.attributes if a.id.name == "title"]  # noqa: E731
    return [
        spelled(pattern) for one in messages for pattern in (one.value, *titles(one)) if pattern
    ]
