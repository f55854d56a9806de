import subprocess

import pytest
from commands import HIERO

JOHN = "(ROOT (S (NP (NN John)) (VP (VBD hit) (NP (DT a) (NN ball)))))"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ((), "John va0 ball va2 hit"),
        (("--steps", "lexical"), "John va0 hit ball va2"),
        (
            ("--steps", "reorder", "--trees"),
            "(S (NP (NN John)) (VP (NP (DT a) (NN ball)) (VBD hit)))",
        ),
    ],
)
def test_steps_and_forms(run_hiero, options, expected):
    done = run_hiero("head-finalize", *options, stdin=JOHN)
    assert (done.returncode, done.stdout, done.stderr) == (0, expected + "\n", "")


def test_bad_lines_are_reported_and_the_stream_goes_on(run_hiero):
    lines = [b"(NP (NN a)", b"", b"(NN caf\xe9)\r", b"(NN " + b"a" * (1 << 20) + b")", b"(NN end)"]
    done = run_hiero("head-finalize", stdin=b"\n".join(lines))
    assert (done.returncode, done.stdout) == (1, "\n\ncaf\ufffd\n\nend\n")
    messages = done.stderr.split("\n")
    assert messages[0].startswith("line 1: malformed tree")
    assert messages[1].startswith("line 3: warning")
    assert messages[2].startswith("line 4: the line is longer")


def test_a_reply_comes_while_stdin_is_open():
    pipe = subprocess.PIPE
    with subprocess.Popen([HIERO, "head-finalize"], stdin=pipe, stdout=pipe, bufsize=0) as process:
        process.stdin.write(f"{JOHN}\n".encode())
        assert process.stdout.readline() == b"John va0 ball va2 hit\n"


def test_an_unknown_step_is_wrong_usage(run_hiero):
    done = run_hiero("head-finalize", "--steps", "reverse")
    assert done.returncode == 2
    assert "reorder,lexical" in done.stderr
