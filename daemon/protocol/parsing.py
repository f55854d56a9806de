"""Turns a line of any bytes into an envelope, which holds a request or its refusal."""

from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from hiero.corpus.plurals import CATEGORIES, with_category
from hiero.daemon.protocol import limits
from hiero.daemon.protocol.access import UpdatePolicy
from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.framing import LineBuffer
from hiero.daemon.protocol.json_fields import JsonFields, in_range, quoted
from hiero.daemon.protocol.requests import (
    Action,
    AddTerm,
    Envelope,
    Forget,
    Form,
    Glossary,
    Learn,
    RemoveTerm,
    Stats,
    Update,
)
from hiero.translation.request import OPTIONS, Option, Request

Number = TypeVar("Number", int, float)


@dataclass(frozen=True)
class RequestParser:
    jsonl: bool = False
    defaults: Request = field(default_factory=lambda: Request(""))
    """The options of every line in text form, and those that a JSON request does not give."""
    policy: UpdatePolicy = field(default_factory=UpdatePolicy)
    models: tuple[str, ...] = ()
    """The names of the served models. A request that names none goes to the first."""
    then: int | None = None
    """The index of the model that translates on, unless a request names its own models."""

    @property
    def form(self) -> Form:
        return "jsonl" if self.jsonl else "nbest" if self.defaults.nbest else "text"

    def new_buffer(self) -> LineBuffer:
        return LineBuffer()

    def lines_in(self, line: bytes) -> int:
        return 1

    def parse(self, number: int, line: bytes) -> Envelope:
        """Parses the stream's line `number`. Never raises: an error becomes the action."""
        if len(line) > limits.MAX_LINE_BYTES:
            message = f"the line is longer than {limits.MAX_LINE_BYTES >> 20} MiB"
            return Envelope(number, self.form, RequestError("too_large", message))
        try:
            text, repaired = line.decode(), False
        except UnicodeDecodeError:
            text, repaired = line.decode(errors="replace"), True
        echo, model, then = None, 0, self.then
        try:
            if not self.jsonl:
                action: Action = _within_limits(replace(self.defaults, text=text))
            else:
                fields = JsonFields(text)
                echo = fields.echo
                if name := fields.choice("model", self.models):
                    model, then = self.models.index(name), None
                if name := fields.choice("then", self.models):
                    then = self.models.index(name)
                action = self._action(fields)
                repaired |= fields.repaired
            if repaired and isinstance(action, Update):
                raise RequestError("bad_input", "an update must be valid UTF-8")
            if then is not None and isinstance(action, Update):
                raise RequestError("bad_request", 'an update takes one "model", and no chain')
        except RequestError as error:
            return Envelope(number, self.form, RequestError(error.code, str(error)), echo)
        return Envelope(number, self.form, action, echo, repaired, model, then)

    def _action(self, fields: JsonFields) -> Action:
        """Reads the request that the field `op` names, and checks the token of an update."""
        token = fields.optional("token", str)
        action: Action
        match fields.optional("op", str):
            case None | "translate":
                action = self._translate(fields)
            case "learn":
                self.policy.check(token)
                action = _learn(fields)
            case "forget":
                self.policy.check(token)
                action = Forget(fields.text("source"), fields.text("target"), _context(fields))
            case "add_term":
                self.policy.check(token)
                action = AddTerm(fields.text("source"), fields.text("target"))
            case "remove_term":
                self.policy.check(token)
                action = RemoveTerm(fields.text("source"))
            case "glossary":
                action = Glossary()
            case "stats":
                action = Stats()
            case str(op):
                known = "translate, learn, forget, add_term, remove_term, glossary and stats"
                raise RequestError("bad_request", f"unknown op {quoted(op)}; there are {known}")
        fields.refuse_others()
        return action

    def _translate(self, fields: JsonFields) -> Request:
        """Reads every option of `Request`. Those that are absent keep their `defaults`."""
        text = fields.text("text")
        given = {
            option.name: value
            for option in OPTIONS
            if (value := _option(fields, option)) is not None
        }
        return _within_limits(replace(self.defaults, text=text, **given))


def _learn(fields: JsonFields) -> Learn:
    source, target = fields.text("source"), fields.text("target")
    alignment = fields.optional("alignment", str)
    weight = _number(fields, "weight", int, least=1) or 1
    return Learn(source, target, alignment and fields.repair(alignment), weight, _context(fields))


def _context(fields: JsonFields) -> str | None:
    context = fields.optional("context", str)
    if (plural := fields.optional("plural", str)) not in (None, *CATEGORIES):
        raise RequestError("bad_request", f'"plural" must be one of {", ".join(CATEGORIES)}')
    return with_category(context and fields.repair(context), plural)


def _option(fields: JsonFields, option: Option) -> Any:
    """The option's value in the request, or None if the request does not give it."""
    if option.choices:
        return fields.choice(option.name, option.choices)
    if option.kind is dict:
        return _text_mapping(fields, option.name)
    if option.kind is float and option.most is not None:
        number = fields.optional(option.name, float)
        return None if number is None else in_range(option.name, number, option.most)
    if option.kind in (int, float):
        return _number(fields, option.name, option.kind, least=0)
    value = fields.optional(option.name, option.kind)
    return fields.repair(value) if isinstance(value, str) else value


def _number(fields: JsonFields, name: str, kind: type[Number], least: int) -> Number | None:
    number = fields.optional(name, kind)
    if number is not None and number < least:
        raise RequestError("bad_request", f'"{name}" must be {least} or more')
    return number


def _text_mapping(fields: JsonFields, name: str) -> dict[str, str] | None:
    """Reads an object that maps text to text. Returns None if it is absent or empty."""
    texts = fields.optional(name, dict)
    if not texts:
        return None
    if len(texts) > limits.MAX_TERMS:
        raise RequestError("too_large", f'"{name}" may have at most {limits.MAX_TERMS} entries')
    if not all(isinstance(target, str) for target in texts.values()):
        raise RequestError("bad_request", f'"{name}" must map source text to target text')
    return {fields.repair(source): fields.repair(target) for source, target in texts.items()}


def _within_limits(request: Request) -> Request:
    """Returns the request, or raises if an option or the n-best reply would be too large."""
    for option in OPTIONS:
        if option.most is not None and (getattr(request, option.name) or 0) > option.most:
            raise RequestError("too_large", f'"{option.name}" may be at most {option.most}')
    if request.nbest * len(request.text) > limits.MAX_NBEST_CHARACTERS:
        most = limits.MAX_NBEST_CHARACTERS // len(request.text)
        raise RequestError("too_large", f"the n-best size for a text this long is at most {most}")
    return request
