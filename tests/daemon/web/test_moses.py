"""Moses's XML-RPC, through Python's own client."""

import xmlrpc.client

import pytest


@pytest.fixture
def moses(site):
    with xmlrpc.client.ServerProxy(f"{site.url}/RPC2") as proxy:
        yield proxy


def test_translate(moses):
    assert moses.translate({"text": "el gato negro"})["text"] == "the black cat"
    nothing = {"text": "", "confidence": 1, "warnings": [], "align": []}
    assert moses.translate({"text": "", "align": "true"}) == nothing
    assert moses.translate({"text": "gato", "langpair": "es|he"})["text"] == "גאר"


def test_alignments(moses):
    reply = moses.translate({"text": "gato negro zzz", "align": True, "word-align": "true"})
    links = [(link["source-word"], link["target-word"]) for link in reply["word-align"]]
    assert (reply["text"], links) == ("black cat zzz", [(0, 1), (1, 0), (2, 2)])
    spans = [(range(s["src-start"], s["src-end"] + 1), s) for s in reply["align"]]
    sources = [words for words, s in spans for _ in range(s["tgt-start"], s["tgt-end"] + 1)]
    assert len(sources) == 3 and sources[2] == range(2, 3)
    assert all(source in sources[target] for source, target in links)


def test_nbest(moses):
    request = {"text": "el gato negro", "nbest": 3, "add-score-breakdown": "1"}
    best, *others = moses.translate(request)["nbest"]
    assert (best["hyp"], best["scores"]["words"]) == ("the black cat", [[3.0]])
    assert "words= 3" in best["fvals"]
    assert [other["totalScore"] <= best["totalScore"] for other in others] == [True, True]


def test_updater(site, moses):
    pair = {"source": "un minino", "target": "a kitty"}
    assert isinstance(moses.updater({**pair, "alignment": "0-0 1-1"}), str)
    assert moses.translate({"text": "el minino"})["text"] == "the kitty"
    site.forget(**pair)


@pytest.mark.parametrize(
    ("method", "arguments", "cause"),
    [
        ("translate", [{}], '"text" is missing'),
        ("translate", ["gato"], "one struct"),
        ("translate", [{"text": 1}], "must be a string"),
        ("translate", [{"text": "a", "sg": True}], "not supported"),
        ("translate", [{"text": "a", "xml-input": "yes"}], "exclusive"),
        ("translate", [{"text": "a" * (1 << 20)}], "1 MiB"),
        ("updater", [{"source": "a", "target": "b", "alignment": "0-9"}], "0-9"),
        ("optimize", [{}], "unknown method"),
    ],
)
def test_faults(moses, method, arguments, cause):
    with pytest.raises(xmlrpc.client.Fault, match=cause):
        getattr(moses, method)(*arguments)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"", "not an XML-RPC call"),
        (b"<methodCall><params><int>x</int></params></methodCall>", "not an XML-RPC call"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'.encode("utf-16"), "DOCTYPE"),
        (b"<a>" * 1000, "nested"),
    ],
)
def test_what_is_no_call_gets_a_fault(site, body, cause):
    with pytest.raises(xmlrpc.client.Fault, match=cause):
        xmlrpc.client.loads(site.send("POST", "/RPC2", body).data)


def test_markup_counts_only_with_xml_input(moses):
    text = 'el <n translation="tomcat">gato</n>'
    assert moses.translate({"text": text, "xml-input": "exclusive"})["text"] == "the tomcat"
    assert "<n translation=" in moses.translate({"text": text})["text"]
