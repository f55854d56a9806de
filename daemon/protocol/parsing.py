"""Turns a line of any bytes into a request, or into the reason for refusing it."""

from dataclasses import dataclass, field
from typing import get_args

from hiero.daemon.protocol import limits
from hiero.daemon.protocol.access import UpdatePolicy
from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.json_fields import JsonFields, quoted
from hiero.daemon.protocol.requests import (
    Action,
    AddTerm,
    Forget,
    Form,
    Glossary,
    Learn,
    RemoveTerm,
    Request,
    Stats,
    Translate,
    Update,
)
from hiero.settings import TextFormat, XmlInput


@dataclass(frozen=True)
class RequestParser:
    jsonl: bool = False
    nbest: int = 0
    """The size of every list in text form, and the default size in JSON."""
    policy: UpdatePolicy = field(default_factory=UpdatePolicy)
    xml_input: XmlInput | None = None
    """The mode of every line in text form, and the default in JSON."""
    models: tuple[str, ...] = ()
    """Their names. A request that names none goes to the first."""

    @property
    def form(self) -> Form:
        return "jsonl" if self.jsonl else "nbest" if self.nbest else "text"

    def parse(self, number: int, line: bytes) -> Request:
        """Never raises."""
        if len(line) > limits.MAX_LINE_BYTES:
            message = f"the line is longer than {limits.MAX_LINE_BYTES >> 20} MiB"
            return Request(number, self.form, RequestError("too_large", message))
        try:
            text, repaired = line.decode(), False
        except UnicodeDecodeError:
            text, repaired = line.decode(errors="replace"), True
        echo, model = None, 0
        try:
            if not self.jsonl:
                action: Action = _within_limits(
                    Translate(text, self.nbest, xml_input=self.xml_input)
                )
            else:
                fields = JsonFields(text)
                echo = fields.echo
                if name := fields.choice("model", self.models):
                    model = self.models.index(name)
                action = self._action(fields)
                repaired |= fields.repaired
            if repaired and isinstance(action, Update):
                raise RequestError("bad_input", "an update must be valid UTF-8")
        except RequestError as error:
            return Request(number, self.form, RequestError(error.code, str(error)), echo)
        return Request(number, self.form, action, echo, repaired, model)

    def _action(self, fields: JsonFields) -> Action:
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
                action = Forget(fields.text("source"), fields.text("target"))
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

    def _translate(self, fields: JsonFields) -> Translate:
        text = fields.text("text")
        nbest = _count(fields, "nbest", least=0, default=self.nbest)
        explain = fields.optional("explain", bool) or False
        text_format = fields.choice("format", get_args(TextFormat))
        xml_input = fields.choice("xml_input", get_args(XmlInput)) or self.xml_input
        terms = _terms(fields)
        return _within_limits(Translate(text, nbest, explain, terms, text_format, xml_input))


def _learn(fields: JsonFields) -> Learn:
    source, target = fields.text("source"), fields.text("target")
    alignment = fields.optional("alignment", str)
    weight = _count(fields, "weight", least=1, default=1)
    return Learn(source, target, alignment and fields.repair(alignment), weight)


def _count(fields: JsonFields, name: str, least: int, default: int) -> int:
    count = fields.optional(name, int)
    if count is not None and count < least:
        raise RequestError("bad_request", f'"{name}" must be {least} or more')
    return default if count is None else count


def _terms(fields: JsonFields) -> dict[str, str] | None:
    terms = fields.optional("terms", dict)
    if not terms:
        return None
    if len(terms) > limits.MAX_TERMS:
        raise RequestError("too_large", f'"terms" may have at most {limits.MAX_TERMS} entries')
    if not all(isinstance(target, str) for target in terms.values()):
        raise RequestError("bad_request", '"terms" must map source text to target text')
    return {fields.repair(source): fields.repair(target) for source, target in terms.items()}


def _within_limits(action: Translate) -> Translate:
    if action.nbest > limits.MAX_NBEST:
        raise RequestError("too_large", f'"nbest" may be at most {limits.MAX_NBEST}')
    if action.nbest * len(action.text) > limits.MAX_NBEST_CHARACTERS:
        most = limits.MAX_NBEST_CHARACTERS // len(action.text)
        raise RequestError("too_large", f"the n-best size for a text this long is at most {most}")
    return action
