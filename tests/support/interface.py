"""What a program written against hiero can rely on, read from the installed package.

Run as a script by a release's own Python, it prints that release's file for tests/released.
Each part of the interface has what it `offers`, which may only grow, and what it `needs` of its
caller, which may only shrink.
"""

import dataclasses
import inspect
import json
import pkgutil
import shutil
import tempfile
from pathlib import Path

import click
from commands import run_hiero

import hiero
from hiero.tools.benchmarks.__main__ import benchmarks
from hiero.tools.cli import main

STORED_MODEL = Path(__file__).parents[1] / "stored_models/format-2"
SENTENCE = "Mi vecino compra el coche."

LISTED_CHOICES = {
    "--align-with": "eflomal hmm prefix",
    "--head-final": "reorder lexical reorder,lexical",
    "--steps": "reorder lexical reorder,lexical",
    "--metrics": "bleu chrf ter nist meteor ribes mwer mper",
}
"""Of the options that take a list, which click cannot name."""

METHODS = "translate learn forget stats close __enter__ __exit__"
PYTHON_NAMES = [
    *(f"hiero.{name}" for name in hiero.__all__),
    *(f"hiero.{owner}.{name}" for owner in ("Model", "Client") for name in METHODS.split(" ")),
    *(f"hiero.errors.{name}" for name in hiero.__all__ if name.endswith("Error")),
    "hiero.daemon.client.Client",
    "hiero.lm.words.lm_word",
]
PRIVATE_FIELDS = {
    *("table_limit", "origin", "rule_features", "feature_aliases", "lm_escapes", "extraction"),
    *("executor", "progress", "links", "chosen", "tokens"),
}
"""Fields of public classes that the manual leaves out."""

PAIR = {"source": "minino", "target": "kitty"}
REQUESTS = {
    "translate": {"id": 1, "op": "translate", "text": SENTENCE, "terms": {"coche": "cart"}},
    "nbest": {"text": SENTENCE, "nbest": 2},
    "explain": {"text": SENTENCE, "explain": True},
    "learn": {"op": "learn", **PAIR, "alignment": "0-0", "weight": 2, "token": "t"},
    "forget": {"op": "forget", **PAIR, "token": "t"},
    "stats": {"op": "stats"},
    "forget again": {"id": "x", "op": "forget", **PAIR},
    "link out of range": {"op": "learn", **PAIR, "alignment": "5-5"},
    "unknown op": {"op": "no such op"},
    "long list": {"text": SENTENCE, "nbest": 10**9},
    "NaN": {"text": SENTENCE, "id": float("nan")},
}


def describe():
    parts = {name: _python(name) for name in PYTHON_NAMES if _resolve(name)}
    for name, group in (("hiero", main), ("benchmarks", benchmarks)):
        context = click.Context(group, **group.context_settings)
        parts[name] = _command(group, context)
        for each in group.list_commands(context):
            parts[f"{name} {each}"] = _command(group.get_command(context, each), context)
    with tempfile.TemporaryDirectory() as folder:
        for name, result in _results(shutil.copytree(STORED_MODEL, Path(folder, "model"))):
            parts[name] = _part(_fields(result))
    return parts


def _part(offers, needs=()):
    return {"offers": sorted(set(offers)), "needs": sorted(needs)}


def _command(command, parent):
    context = click.Context(command, parent)
    offers, needs = [], []
    arguments = [one for one in command.params if isinstance(one, click.Argument)]
    for number, argument in enumerate(arguments, 1):
        name = argument.human_readable_name.strip("[].")
        if argument.nargs == -1:
            name = name.removesuffix("S")  # So that MODEL may become MODELS.
            offers.append(f"argument {number} repeats")
        offers.append(f"argument {number} is {name}")
        needs += [f"argument {number}"] * argument.required
    for option in command.get_params(context):
        if isinstance(option, click.Option):
            offers += _option(option, context)
            needs += [max(option.opts, key=len)] * option.required
    return _part(offers, needs)


def _option(option, context):
    for name in (*option.opts, *option.secondary_opts):
        yield name + " VALUE" * (0 if option.is_flag else option.nargs)
        if not name.startswith("--"):
            yield from (f"{name} is {other}" for other in option.opts if other != name)
        if option.multiple:
            yield f"{name} repeats"
        if isinstance(option.type, click.Choice):
            yield from (f"{name} {choice}" for choice in option.type.choices)
            if option.default in option.type.choices:
                yield f"{name} defaults to {option.default}"
        for choice in LISTED_CHOICES.get(name, "").split():
            if _accepts(option, context, choice):
                yield f"{name} {choice}"


def _accepts(option, context, value):
    try:
        option.process_value(context, [value] if option.multiple else value)
    except click.BadParameter:
        return False
    return True


def _resolve(name):
    try:
        return pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return None


def _python(name):
    found = _resolve(name)
    if isinstance(found, type) and issubclass(found, Exception):
        bases = (f"is a {base.__name__}" for base in found.__mro__ if issubclass(base, Exception))
        return _part([*bases, f"has the code {found.code}"])
    offers, needs = [], []
    for number, parameter in enumerate(inspect.signature(found).parameters.values(), 1):
        if (
            parameter.name in {"self", *PRIVATE_FIELDS}
            or parameter.kind == parameter.VAR_POSITIONAL
        ):
            continue
        if parameter.kind != parameter.KEYWORD_ONLY:
            offers.append(f"argument {number} is {parameter.name}")
        if parameter.kind != parameter.POSITIONAL_ONLY:
            offers.append(f"keyword {parameter.name}")
        if parameter.default is parameter.empty:
            needs.append(parameter.name)
        elif not dataclasses.is_dataclass(found):  # The defaults of settings may be tuned.
            offers.append(f"{parameter.name} defaults to {parameter.default!r}")
    if dataclasses.is_dataclass(found):
        fields = {field.name for field in dataclasses.fields(found)} - PRIVATE_FIELDS
        offers += [f"field {field}" for field in fields]
    return _part(offers, needs)


def _results(model):
    """What calls, requests and commands give back."""
    with hiero.Model(model) as opened:
        translation = opened.translate(SENTENCE, nbest=2, explain=True)
        yield "result of Model.translate", dataclasses.asdict(translation)
        yield "result of Model.stats", opened.stats()
    lines = "".join(json.dumps(request) + "\n" for request in REQUESTS.values())
    replies = run_hiero("translate", model, "--format", "jsonl", stdin=lines).stdout.splitlines()
    for name, reply in zip(REQUESTS, replies, strict=True):
        yield f"reply to {name}", json.loads(reply)
    yield "output of info", json.loads(run_hiero("info", model, "--json").stdout)
    (text := model.with_name("text")).write_text(f"{SENTENCE}\n", encoding="utf-8")
    scored = run_hiero("score", text, "--reference", text, "--compare", text, "--json")
    yield "output of score", json.loads(scored.stdout)


def _fields(value, path=""):
    """The path and JSON type of each field. Of values, only error codes are held."""
    match value:
        case dict():
            for name in value.keys() - PRIVATE_FIELDS:
                yield from _fields(value[name], f"{path}.{name}".lstrip("."))
        case [dict() as first, *_]:
            yield from _fields(first, f"{path}[]")
        case list() | tuple():
            yield f"{path}: array"
        case bool():
            yield f"{path}: boolean"
        case int() | float():
            yield f"{path}: number"
        case str():
            yield f"{path}: {value if path == 'error.code' else 'string'}"
        case None:
            yield f"{path}: null"


if __name__ == "__main__":
    print(json.dumps(describe(), indent=1))
