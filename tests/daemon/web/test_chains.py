"""Two models with a shared language, on the command line and over HTTP."""

import pytest
from commands import run_hiero
from serving import jsonl, parse_jsonl
from web import hosting

import hiero

TEXT = "El <b>gato</b> ve %s."


@pytest.fixture(scope="module")
def chain(tmp_path_factory, models, example):
    """Spanish to English, and English to a "French" whose words are English ones backwards."""
    folder = tmp_path_factory.mktemp("chain")
    lines = [line.split() for line in example.target.read_text("utf-8").splitlines()]
    (folder / "fr").write_text("".join(" ".join(w[::-1] for w in one) + "\n" for one in lines))
    links = (" ".join(f"{at}-{at}" for at in range(len(one))) for one in lines)
    (folder / "links").write_text("\n".join(links) + "\n")
    settings = hiero.ModelSettings(source_lang="en", target_lang="fr")
    hiero.train(
        folder / "en-fr",
        example.target,
        folder / "fr",
        alignments=folder / "links",
        settings=settings,
    )
    return models[0], folder / "en-fr"


@pytest.fixture(scope="module")
def expected(chain):
    with hiero.Model(chain[0]) as first, hiero.Model(chain[1]) as second:
        middle = first.translate(TEXT)
        last = second.translate(middle.text)
    assert "<b>tac</b>" in last.text and "%s" in last.text
    return last.text, pytest.approx(middle.confidence * last.confidence, abs=0.001)


def test_the_command_chains_them(chain, expected):
    requests = jsonl(
        {"text": TEXT},
        {"text": TEXT, "min_confidence": 0.99},
        {"text": TEXT, "terms": {"gato": "black cat"}},
        {"op": "learn", "source": "a", "target": "b"},
    )
    done = run_hiero("translate", chain[0], "--then", chain[1], "--format", "jsonl", stdin=requests)
    plain, withheld, with_term, lesson = parse_jsonl(done.stdout)
    assert (plain["text"], plain["confidence"]) == expected
    assert (withheld["text"], withheld["withheld"]) == (TEXT, True)
    assert ("black cat" in with_term["text"], lesson["error"]["code"]) == (True, "bad_request")


def test_models_must_share_a_language(chain):
    done = run_hiero("translate", chain[1], "--then", chain[0], stdin="the cat\n")
    assert (done.returncode, "writes fr, but" in done.stderr) == (1, True)


def test_http_finds_the_chain(chain, expected):
    with hosting(*chain, "--allow-updates") as site:
        reply = site.post("/translate", q=TEXT, source="es", target="fr").json
        assert (reply["translatedText"], reply["confidence"]) == expected
        reply = site.get("/translate", q=TEXT, langpair="es|fr").json["responseData"]
        assert reply["translatedText"] == expected[0]
        assert site.get("/languages").json[0]["targets"] == ["en", "fr"]
        assert site.post("/suggest", q=TEXT, s="x", source="es", target="fr").status == 400
        url = site.upload("/translate_file", "a.txt", TEXT.encode(), source="es", target="fr").json
        assert b"tac" in site.get(url["translatedFileUrl"].removeprefix(site.url)).data
