"""After a kill or a full disk, `check` passes and all that was acknowledged is there."""

import functools
import os
import random
import subprocess
import sys
import time
from pathlib import Path
from resource import RLIMIT_FSIZE, setrlimit

from commands import PATIENCE
from crashing import taught_words
from serving import ask, jsonl, parse_jsonl, running


def test_a_short_soak():
    tests = Path(__file__).parents[1]
    sizes = "--kills 24 --failures 1 --power-cuts 16 --damages 45"
    done = subprocess.run(
        [sys.executable, "-m", "soak", *sizes.split()],
        env=os.environ | {"PYTHONPATH": f"{tests}:{tests / 'support'}"},
        capture_output=True,
        text=True,
        timeout=3 * PATIENCE,
    )
    assert done.returncode == 0, done.stderr
    lines = (line.rpartition(": ") for line in done.stdout.splitlines())
    tally = {name: int(count) for name, _, count in lines}
    assert tally["kills"] >= 24 and tally["acknowledged changes"] and tally["refusals"]
    assert tally["changes acknowledged before a power cut"] and tally["damage that changed a reply"]


def lesson(number):
    return {"op": "learn", "source": f"s{number}", "target": f"t{number}", "alignment": "0-0"}


def test_a_daemon_on_a_full_disk_goes_on_and_keeps_what_it_acknowledged(pets):
    limit = functools.partial(setrlimit, RLIMIT_FSIZE, (100_000, 100_000))
    with running("translate", pets, "--format", "jsonl", preexec_fn=limit) as process:
        replies = [ask(process, lesson(number)) for number in range(20)]
        kept = [f"s{number}" for number, reply in enumerate(replies) if "ok" in reply]
        assert 0 < len(kept) < 20
        for number, reply in enumerate(replies):
            text = ask(process, {"text": f"s{number}"})["text"]
            assert (text == f"t{number}") == ("ok" in reply)
            assert "ok" in reply or "full" in reply["error"]["message"]
    assert taught_words(pets) == kept


def test_all_that_a_killed_daemon_acknowledged_is_there(pets):
    rng, known = random.Random(3), 0
    for _ in range(2):
        with running("translate", pets, "--format", "jsonl") as process:
            assert ask(process, lesson(known)) == {"ok": True}
            process.stdin.write(jsonl(*(lesson(known + 1 + ahead) for ahead in range(200))))
            process.stdin.flush()
            time.sleep(rng.uniform(0, 0.05))
            process.kill()
            acknowledged = known + 1 + parse_jsonl(process.stdout.read()).count({"ok": True})
            process.wait()
        learned = taught_words(pets)
        known = len(learned)
        assert learned == [f"s{number}" for number in range(known)]
        assert known - acknowledged in (0, 1)
