import sys
import time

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
