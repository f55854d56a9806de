import sys
import time
from concurrent.futures import ThreadPoolExecutor

from hiero.resources import END_OF_STAGE
from hiero.tools.progress import progress_display


def test_the_time_left_follows_the_stages_own_pace(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    steps = [(0, "Reading", 1), (100, "Tuning", 10), (130, "Tuning", 20), (400, "Tuning", 100)]
    with progress_display() as progress:
        for now, stage, done in steps:
            monkeypatch.setattr(time, "monotonic", lambda now=now: now)
            progress(stage, done, 100)
    endings = [line.split("] ")[1] for line in capsys.readouterr().err.split("\r")[:-1]]
    assert endings == ["1%", "10%", "20%, 0:04:00 left", "100%"]


def test_stages_that_overlap_each_get_their_lines_in_a_log(monkeypatch, tmp_path):
    def at(now, *step):
        monkeypatch.setattr(time, "monotonic", lambda: now)
        progress(*step)

    with (tmp_path / "log").open("w") as log, ThreadPoolExecutor(1) as side:
        monkeypatch.setattr(sys, "stderr", log)
        monkeypatch.setattr(time, "monotonic", lambda: 0)
        with progress_display() as progress:
            at(0, "Aligning", 0, 4)
            side.submit(at, 10, "Counting", 0, 0).result()
            at(30, "Aligning", 1, 4)
            side.submit(at, 55, *END_OF_STAGE).result()
            at(60, "Aligning", 2, 4)
    assert (tmp_path / "log").read_text().splitlines() == [
        *("Aligning ...", "Counting ...", "Counting: done in 0:00:45"),
        "Aligning [############------------] 50%, 0:01:00 left",
        "Aligning: done in 0:01:00",
    ]
