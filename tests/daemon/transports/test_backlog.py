"""`hiero translate` starts workers for much input, and for nothing else."""

import os

import pytest
from commands import PATIENCE
from serving import ask, children, running

from hiero.daemon.protocol.framing import LineBuffer
from hiero.daemon.transports.stdio import backlog
from hiero.resources import usable_cores


@pytest.mark.parametrize(
    ("text", "workers"),
    [
        (b"gato\n" * 100, 1),
        (b"gato " * 10_000 + b"\n", 1),
        (b'{"op": "learn"}\n' * 10_000, 1),
        (b"el gato\n" * 2048, 2),
        (b'{"op": "translate"} \n' * 39_010, 100),
    ],
    ids=["short", "one line", "updates", "two", "past the first read"],
)
def test_the_workers_that_a_file_is_worth(tmp_path, monkeypatch, text, workers):
    (tmp_path / "input").write_bytes(text)
    with (tmp_path / "input").open("rb") as file:
        monkeypatch.setattr(backlog, "STDIN", file.fileno())
        lines = LineBuffer()
        lines.feed(os.read(file.fileno(), 1 << 16))
        assert backlog.workers_worth_starting(lines) == workers


@pytest.mark.skipif(usable_cores() < 2, reason="there is one core")
def test_workers_take_over_in_the_middle_of_a_stream(example_model):
    words = [f"w{number:0150}".encode() for number in range(130)]
    with running("translate", example_model) as process:
        assert ask(process, b"gato\n") == b"cat\n"
        assert children(process) == []
        os.write(process.stdin.fileno(), b"\n".join(words) + b"\nunfin")
        assert [process.stdout.readline().rstrip() for _ in words] == words
        assert len(children(process)) == 2
        assert process.communicate(b"ished\nperro", PATIENCE) == (b"unfinished\ndog\n", b"")
        assert process.returncode == 0
