"""The minimum confidence, on stdin and on a socket."""

from serving import serving


def test_a_weak_line_stays_in_the_source_language(example_model, run_hiero):
    done = run_hiero("translate", example_model, "--min-confidence", 1, stdin="el zzz\n\n")
    assert (done.returncode, done.stdout) == (0, "el zzz\n\n")


def test_a_client_may_override_the_servers_minimum(example_model):
    with serving(example_model, "--min-confidence", 1) as server, server.client() as client:
        withheld, given = client.translate("el zzz"), client.translate("el zzz", min_confidence=0)
    assert (withheld["text"], withheld["withheld"]) == ("el zzz", True)
    assert (given["text"], "withheld" in given) == ("the zzz", False)
    assert 0 < given["confidence"] == withheld["confidence"] < 1
    assert {"code": "unknown", "source": [3, 6], "target": [4, 7]} in given["warnings"]
