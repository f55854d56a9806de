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
import xmlrpc.client
from pathlib import Path

import click
from commands import run_hiero
from web import hosting

import hiero
from hiero.tools.benchmarks.__main__ import benchmarks
from hiero.tools.cli import main

STORED_MODEL = Path(__file__).parents[1] / "stored_models/format-2"
SENTENCE = "Mi vecino compra el coche."
NEAR_MATCH = ("Mi vecino compra el libro.", "My neighbour buys the book.")
"""A pair to teach, so that an explanation of `SENTENCE` has a nearest pair."""

LISTED_CHOICES = {
    "--align-with": "eflomal hmm prefix",
    "--head-final": "reorder lexical reorder,lexical",
    "--steps": "reorder lexical reorder,lexical",
    "--metrics": "bleu chrf ter nist meteor ribes mwer mper",
}
"""Values to try on the options that take a list, since click does not know their choices."""

METHODS = "translate learn forget stats backup close __enter__ __exit__"
PYTHON_NAMES = [
    *(f"hiero.{name}" for name in hiero.__all__),
    *(f"hiero.{owner}.{name}" for owner in ("Model", "Client") for name in METHODS.split(" ")),
    *(f"hiero.errors.{name}" for name in hiero.__all__ if name.endswith("Error")),
    "hiero.daemon.client.Client",
    "hiero.lm.words.lm_word",
]
PRIVATE_FIELDS = {
    *("table_limit", "origin", "rule_features", "feature_aliases", "lm_escapes", "extraction"),
    *("executor", "progress", "processes", "resume_dir", "links", "chosen", "tokens", "spans"),
}
"""Fields of public classes that the manual leaves out."""

XML_MODES = ("exclusive", "inclusive", "constraint", "ignore", "pass-through")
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
    "add_term": {"op": "add_term", **PAIR, "token": "t"},
    "glossary": {"op": "glossary"},
    "remove_term": {"op": "remove_term", "source": PAIR["source"], "token": "t"},
    "remove_term again": {"op": "remove_term", "source": PAIR["source"]},
    "model": {"text": SENTENCE, "model": "model"},
    "unknown model": {"text": SENTENCE, "model": "no such model"},
    **{f"format {one}": {"text": SENTENCE, "format": one} for one in ("text", "html", "markdown")},
    **{f"xml_input {one}": {"text": SENTENCE, "xml_input": one} for one in XML_MODES},
}


def describe():
    """Maps the name of each part of the interface to what it offers and needs."""
    parts = {name: _python(name) for name in PYTHON_NAMES if _resolve(name)}
    for name, group in (("hiero", main), ("benchmarks", benchmarks)):
        context = click.Context(group, **group.context_settings)
        parts[name] = _command(group, context)
        for each in group.list_commands(context):
            parts[f"{name} {each}"] = _command(group.get_command(context, each), context)
    with tempfile.TemporaryDirectory() as folder:
        model = shutil.copytree(STORED_MODEL, Path(folder, "model"))
        for name, result in (*_results(model), *_http_results(model)):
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
            name = name.removesuffix("S")  # An argument may come to repeat, as MODEL to MODELS.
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
    """Yields the name and the result of each Python call, JSON request and command."""
    with hiero.Model(model) as opened:
        opened.learn(*NEAR_MATCH)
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
    summary = hiero.train(model.with_name("trained"), text, text)
    yield "result of train", {"rules": summary.rules, "dev_bleu": summary.dev_bleu}


def _http_results(model):
    """Yields the name and the reply of each HTTP route and XML-RPC method in the manual."""
    languages = {"source": "es", "target": "en"}
    text = {"q": SENTENCE, **languages}
    with hosting(model, "--allow-updates") as site:
        responses = {
            "POST /translate": site.post("/translate", **text, format="text", alternatives=1),
            "POST /translate a list": site.post("/translate", q=[SENTENCE], **languages),
            "POST /translate from auto": site.post("/translate", **text | {"source": "auto"}),
            "POST /translate nothing": site.post("/translate", **languages),
            "POST /detect": site.post("/detect", q=SENTENCE),
            "POST /translate_file": site.upload("/translate_file", "a.txt", b"gato", **languages),
            "GET /languages": site.get("/languages"),
            "GET /frontend/settings": site.get("/frontend/settings"),
            "GET /translate": site.get("/translate", q=SENTENCE, langpair="es|en"),
            "GET /translate nothing": site.get("/translate", langpair="es|en"),
            "GET /listPairs": site.get("/listPairs"),
            "POST /api": site.post("/api", text=SENTENCE),
            "POST /api nothing": site.post("/api"),
            "GET /health": site.get("/health"),
            "POST /suggest": site.post("/suggest", q="minino", s="kitty", **languages),
        }
        for name, response in responses.items():
            yield f"HTTP {name}", {f"status {response.status}": response.json}
        page = site.get("/")
        yield "HTTP GET /", {f"status {page.status}": {page.headers.get_content_type(): ""}}
        lines = site.get("/metrics").data.decode().splitlines()
        yield "HTTP GET /metrics", {line: "" for line in lines if line.startswith("# TYPE")}
        switches = dict.fromkeys(("align", "word-align", "add-score-breakdown"), True)
        with xmlrpc.client.ServerProxy(f"{site.url}/RPC2") as moses:
            yield "XML-RPC translate", moses.translate({"text": SENTENCE, "nbest": 2, **switches})
            yield "XML-RPC updater", {"result": moses.updater({**PAIR, "alignment": "0-0"})}


def _fields(value, path=""):
    """Yields the path and JSON type of each field. An error code is given by its value."""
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
            yield f"{path}: {value if path.endswith('error.code') else 'string'}"
        case None:
            yield f"{path}: null"


if __name__ == "__main__":
    print(json.dumps(describe(), indent=1))
