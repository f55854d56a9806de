"""The front end stays small: the memory budget assumes that only workers load the decoder."""

import subprocess
import sys

PROGRAM = """
import sys
from pathlib import Path

import hiero.daemon.transports.sockets.server
import hiero.daemon.transports.stdio.pooled
import hiero.daemon.transports.stdio.translating
from hiero.daemon.protocol.parsing import RequestParser
from hiero.daemon.workers.budget import FRONT_END_BYTES, Budget
from hiero.tools.cli import main

for name in ("serve", "translate"):
    assert main.get_command(None, name)
line = b'{"text": "el gato", "nbest": 2, "terms": {"gato": "cat"}}'
assert RequestParser(jsonl=True).parse(0, line).action.nbest == 2
assert Budget([Path(sys.argv[1])], 30, None, 1 << 30).divide(2, FRONT_END_BYTES).workers == 2
print({"numpy", "kenlm", "hiero._native"} & set(sys.modules))
"""


def test_parsing_and_planning_memory_import_neither_numpy_nor_the_extension(example_model):
    imported = subprocess.check_output([sys.executable, "-c", PROGRAM, example_model], text=True)
    assert imported == "set()\n"
