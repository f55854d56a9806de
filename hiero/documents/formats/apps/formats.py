"""Declares the formats of apps. Each parser is imported when it is first needed."""

from collections.abc import Callable
from functools import partial
from pkgutil import resolve_name
from typing import Any

from hiero.documents.format import Format
from hiero.documents.keyed.formats import keyed_format
from hiero.documents.text_files import text_filler
from hiero.documents.xml.elements import declared_encoding


def _lazy(name: str) -> Callable[[], Any]:
    return partial(resolve_name, f"{__package__}.{name}")


def _lazy_function(name: str) -> Callable[..., Any]:
    load = _lazy(name)
    return lambda *arguments: load()(*arguments)


ANDROID = keyed_format(
    _lazy("android:SYNTAX"),
    name="android",
    label="Android",
    possible_suffixes=(".xml",),
    recognizes=lambda head: head.xml_root == "resources",
)
STRINGS = keyed_format(
    _lazy("strings:SYNTAX"), name="strings", label=".strings", suffixes=(".strings",)
)
STRINGSDICT = keyed_format(
    _lazy("stringsdict:SYNTAX"),
    name="stringsdict",
    label=".stringsdict",
    suffixes=(".stringsdict",),
)
JSON = keyed_format(_lazy("json_strings:JSON"), name="json", label="JSON", suffixes=(".json",))
ARB = keyed_format(_lazy("json_strings:ARB"), name="arb", label="ARB", suffixes=(".arb",))
PROPERTIES = keyed_format(
    _lazy("properties:SYNTAX"), name="properties", label="properties", suffixes=(".properties",)
)
FLUENT = keyed_format(_lazy("fluent:SYNTAX"), name="fluent", label="Fluent", suffixes=(".ftl",))
YAML = keyed_format(_lazy("yaml:SYNTAX"), name="yaml", label="YAML", suffixes=(".yml", ".yaml"))
XCSTRINGS = Format(
    name="xcstrings",
    label=".xcstrings",
    suffixes=(".xcstrings",),
    read=_lazy_function("xcstrings:read_catalog"),
    fill=text_filler(_lazy_function("xcstrings:fill_catalog")),
    has_entries=True,
)
QT = Format(
    name="qt",
    label="Qt",
    possible_suffixes=(".ts",),
    recognizes=lambda head: head.xml_root.upper() == "TS",
    read=_lazy_function("qt:read_ts"),
    fill=text_filler(_lazy_function("qt:fill_ts"), declared_encoding, has_references=True),
    has_entries=True,
    target_keyword=b"<translation",
)
