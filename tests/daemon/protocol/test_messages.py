import subprocess
import sys

from commands import PATIENCE

FLOOD = """
import logging, warnings
from hiero.daemon.protocol.messages import log, never_wait_for_stderr
never_wait_for_stderr()
for number in range(300):
    log("m" * 10_000)
    warnings.warn(str(number) * 1000)
    logging.error("\\udcff" * 1000)
"""


def test_nothing_that_python_writes_waits_for_a_full_stderr():
    with subprocess.Popen([sys.executable, "-c", FLOOD], stderr=subprocess.PIPE) as process:
        try:
            assert process.wait(PATIENCE) == 0
        finally:
            process.kill()
        assert process.stderr.readline() == b"m" * 4095 + b"\n"
