import json
import pickle
import random

import pytest

from hiero.daemon.protocol import limits
from hiero.daemon.protocol.access import UpdatePolicy
from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.parsing import RequestParser
from hiero.daemon.protocol.replies import error_reply, json_reply
from hiero.daemon.protocol.requests import (
    AddTerm,
    Forget,
    Glossary,
    Learn,
    RemoveTerm,
    Stats,
)
from hiero.translation.request import Request

JSON = RequestParser(jsonl=True)
VALID = {
    b'{"text": "a"}': Request("a"),
    b'{"id": [1, {"a": 2.5}], "op": "translate", "text": "", "nbest": null}': Request(""),
    b'{"text": "a", "nbest": 5, "explain": true, "terms": {"a": "b"}}': Request(
        "a", nbest=5, explain=True, terms={"a": "b"}
    ),
    b'{"op": "learn", "source": "a", "target": "b", "token": "t"}': Learn("a", "b"),
    b'{"op": "learn", "source": "a", "target": "b", "alignment": "", "weight": 3}': Learn(
        "a", "b", "", 3
    ),
    b'{"op": "forget", "source": "a", "target": "b"}': Forget("a", "b"),
    b'{"op": "stats"}': Stats(),
    b'{"text": "a\\nb", "format": "html", "xml_input": "ignore"}': Request(
        "a\nb", format="html", xml_input="ignore"
    ),
    b'{"op": "add_term", "source": "a", "target": "b"}': AddTerm("a", "b"),
    b'{"op": "remove_term", "source": "a"}': RemoveTerm("a"),
    b'{"op": "glossary"}': Glossary(),
}


def nested(depth):
    return b'{"text": "a", "id": ' + b"[" * (depth - 1) + b"]" * (depth - 1) + b"}"


@pytest.mark.parametrize(("line", "action"), VALID.items())
def test_valid_requests(line, action):
    assert JSON.parse(0, line).action == action


def test_the_flag_gives_the_markup_mode_and_a_request_may_choose_a_model():
    assert (
        RequestParser(defaults=Request("", xml_input="exclusive")).parse(0, b"a").action.xml_input
        == "exclusive"
    )
    parser = RequestParser(
        jsonl=True, defaults=Request("", xml_input="exclusive"), models=("one", "two")
    )
    request = parser.parse(0, b'{"text": "a", "model": "two"}')
    assert (request.model, request.action.xml_input) == (1, "exclusive")


REFUSED = [
    (b"", "bad_json"),
    (b"{", "bad_json"),
    (b'{"text": "a"} {"text": "b"}', "bad_json"),
    (b'{"text": "a", "id": NaN}', "bad_json"),
    (b'{"text": "a", "id": 1e999}', "bad_json"),
    (b'{"text": "a", "id": ' + b"9" * 100_000 + b"}", "bad_json"),
    (b'"a"', "bad_request"),
    (b"{}", "bad_request"),
    (b'{"text": 5}', "bad_request"),
    (b'{"text": "a", "n_best": 5}', "bad_request"),
    (b'{"text": "a", "nbest": true}', "bad_request"),
    (b'{"text": "a", "nbest": -1}', "bad_request"),
    (b'{"text": "a", "explain": "yes"}', "bad_request"),
    (b'{"text": "a", "terms": {"a": ["b"]}}', "bad_request"),
    (b'{"text": "a", "format": "pdf"}', "bad_request"),
    (b'{"text": "a", "model": "other"}', "bad_request"),
    (b'{"op": "add_term", "source": "a", "target": "\\ud800"}', "bad_input"),
    (b'{"op": "drop"}', "bad_request"),
    (b'{"op": ["learn"]}', "bad_request"),
    (b'{"op": "learn", "source": "a"}', "bad_request"),
    (b'{"op": "learn", "source": "a", "target": "b", "weight": 0}', "bad_request"),
    (b'{"op": "learn", "source": "caf\xe9", "target": "b"}', "bad_input"),
    (b'{"op": "forget", "source": "a", "target": "\\ud800"}', "bad_input"),
    (b'{"text": "a", "min_confidence": 80}', "bad_request"),
    (b'{"text": "a", "min_confidence": -0.1}', "bad_request"),
    (b'{"text": "a", "min_confidence": NaN}', "bad_json"),
    (b'{"text": "a", "nbest": 1001}', "too_large"),
    (b'{"nbest": 1000, "text": "' + b"a " * 5000 + b'"}', "too_large"),
    (json.dumps({"text": "a", "terms": dict.fromkeys(range(1001), "a")}).encode(), "too_large"),
    (nested(limits.MAX_JSON_DEPTH + 1), "too_large"),
    (b"[" * 500_000, "too_large"),
    (b" " * (limits.MAX_LINE_BYTES + 1), "too_large"),
]


@pytest.mark.parametrize(("line", "code"), REFUSED, ids=range(len(REFUSED)))
def test_refusals_have_stable_codes(line, code):
    assert JSON.parse(0, line).action.code == code


def test_nesting_is_allowed_up_to_the_limit_and_brackets_in_text_do_not_count():
    assert JSON.parse(0, nested(limits.MAX_JSON_DEPTH)).action == Request("a")
    assert JSON.parse(0, b'{"text": "' + b"[" * 99 + b'"}').action == Request("[" * 99)


@pytest.mark.parametrize("value", [None, 0, "x", [1, {"a": False}], 10**30, "\ud800\u2028"])
def test_an_error_echoes_any_id(value):
    request = JSON.parse(0, json.dumps({"id": value, "text": 1}).encode())
    [line] = error_reply(request, request.action).data.decode().splitlines()
    assert json.loads(line)["id"] == value


@pytest.mark.parametrize("line", [b'{"text": "caf\xe9"}', b'{"text": "caf\\udce9"}'])
def test_invalid_unicode_is_replaced_for_translating(line):
    request = JSON.parse(0, line)
    assert (request.action, request.repaired) == (Request("caf\ufffd"), True)


def test_no_text_is_a_command():
    assert RequestParser().parse(0, b'{"op": "stats"}').action == Request('{"op": "stats"}')


@pytest.mark.parametrize("op", ["learn", "forget"])
@pytest.mark.parametrize(
    ("policy", "token", "accepted"),
    [
        (UpdatePolicy(), None, True),
        (UpdatePolicy(allowed=False), None, False),
        (UpdatePolicy(allowed=False, token="é"), "é", False),
        (UpdatePolicy(local=False), None, False),
        (UpdatePolicy(local=False), "", False),
        (UpdatePolicy(local=False, token="é"), "é", True),
        (UpdatePolicy(local=False, token="é"), "\ud800", False),
        (UpdatePolicy(token="é"), None, False),
    ],
)
def test_who_may_update(op, policy, token, accepted):
    line = json.dumps({"op": op, "source": "a", "target": "b", "token": token}).encode()
    action = RequestParser(jsonl=True, policy=policy).parse(0, line).action
    assert isinstance(action, Learn | Forget) if accepted else action.code == "forbidden"


def test_fuzzed_lines_give_a_usable_request_or_a_one_line_refusal():
    rng = random.Random(2)
    fragments = [
        *(bytes([byte]) for byte in b'{}[]":,\\-0\x00\r\xff\xc3'),
        *(
            b"null",
            b"true",
            b"1e400",
            b"\\ud800",
            b"\\n",
            b"\\u0000",
            b'"id":',
            b'"terms":{"":""},',
        ),
    ]
    outcomes = set()
    for _ in range(5000):
        line = bytearray(rng.choice(list(VALID)))
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(line))
            line[start : start + rng.choice([0, 0, 1, 4])] = rng.choice(fragments)
        request = pickle.loads(pickle.dumps(JSON.parse(0, bytes(line))))
        if isinstance(request.action, RequestError):
            outcomes.add(request.action.code)
            reply = error_reply(request, request.action)
            assert str(request.action).isprintable()
        else:
            outcomes.add(type(request.action))
            reply = json_reply(request, {"ok": True})
            assert "\\ud800" not in repr(request.action).replace("\\\\", "")
        [text] = reply.data.decode().splitlines()
        assert isinstance(json.loads(text), dict)
    assert outcomes == {"bad_json", "bad_request", "bad_input", *map(type, VALID.values())}
