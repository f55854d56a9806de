"""Damages each file of a model at random. `hiero check` must find all that changes a reply."""

import logging
import random
import shutil
from collections import Counter
from pathlib import Path

from commands import call_hiero
from training import example_texts, write_files

from hiero import HieroError, Model
from hiero.model.files import integrity
from soak.ledger import hiero
from soak.steps import Child

_PAIRS = 40
_LESSONS = {
    "El matou duerme.": "The tomcat sleeps!",
    "Tiene <b>3</b> gatos.": "It has <b>3</b> cats.",
    "El hombre compra el coche.": "The man buys the automobile.",
}
_UNSEEN = ("Tiene <b>7</b> gatos.", "Mi vecino compra el coche.", "El gato duerme en el parque.")


class DamageTrials:
    """Its model has every kind of file and of row, and language models in both layouts."""

    def __init__(self, folder: Path, seed: int) -> None:
        self.tally: Counter[str] = Counter()
        self.doing = "preparing"
        self._random = random.Random(seed)
        self._sound, self._model = folder / "sound", folder / "damaged"
        texts = example_texts(_PAIRS)
        files = write_files(folder, *texts)
        corpus = "--source", files.source, "--target", files.targets[0]
        hiero(
            *("train", self._sound, *corpus, "--alignments", files.alignments[0]),
            *("--source-lang", "es", "--target-lang", "en", "--lm-text", files.targets[0]),
        )
        hiero("lm", files.targets[0], "--bits", 8, "--output", self._sound / "lm.bin")
        hiero("tune", self._sound, *corpus, "--rounds", 1, "--beam", 4, "--workers", 1)
        with Model(self._sound) as model:
            for lesson in _LESSONS.items():
                model.learn(*lesson)
        hiero("glossary", self._sound, "parque", "green")
        hiero("ban", self._sound, "gato", "cat")
        self._texts = (*texts[0].splitlines()[::3], *_LESSONS, *_UNSEEN)
        self._files = sorted(path for path in self._sound.rglob("*") if path.is_file())
        self._files = [path for path in self._files if path.stat().st_size]
        self._expected = self._outcome()
        assert self._expected[0] == (0, ""), self._expected[0]

    def run(self, times: int) -> None:
        for number in range(times):
            # The grammar has most of the bytes and of the structure, so it gets a third.
            path = self._files[number % len(self._files)]
            path = self._sound / "grammar.sqlite" if number % 3 == 2 else path
            name, data = path.relative_to(self._sound), bytearray(path.read_bytes())
            kind = self._spoil(data)
            self.doing = f"trial {number}: {name}, {kind}"
            (status, message), replies = self._outcome(name, data)
            is_changed = replies != self._expected[1]
            self.tally["damaged files"] += 1
            self.tally["damage that changed a reply"] += is_changed
            self.tally["damage that failed the check"] += bool(status)
            if status or is_changed:
                assert name.name in message, f"`check` gave {status} and {message!r}"
            if is_changed and not status:  # A flipped digit is also an edit that a user may make.
                assert name.name == "weights.txt"
                self.tally["damage that was mentioned as an edit of the weights"] += 1

    def _spoil(self, data: bytearray) -> str:
        at = self._random.randrange(len(data))
        kind = self._random.choice(["truncated", "zeroed", "flipped"])
        if kind == "truncated":
            del data[at:]
        elif kind == "zeroed":
            length = min(2 ** self._random.randrange(14), len(data) - at)
            data[at : at + length] = bytes(length)
        else:
            data[at] ^= 1 << self._random.randrange(8)
        return f"{kind} at {at}"

    def _outcome(self, name: Path | None = None, data: bytes = b"") -> tuple:
        """What `check` says of a copy with this file in it, and what the copy replies."""
        shutil.rmtree(self._model, ignore_errors=True)
        shutil.copytree(self._sound, self._model)
        if name:
            (self._model / name).write_bytes(data)
        # In a large model, opening would read few of the files.
        quick_bytes = self._random.choice([0, integrity.QUICK_BYTES])

        def run(connection) -> None:
            integrity.QUICK_BYTES = quick_bytes
            logging.disable()
            done = call_hiero("check", self._model)
            connection.send(("outcome", ((done.returncode, done.stderr), self._replies())))

        [(_, outcome)], killed = Child(run).finish()
        assert not killed
        return outcome

    def _replies(self) -> list:
        replies = []
        try:
            with Model(self._model) as model:
                replies += (repr(model.translate(text, nbest=3)) for text in self._texts)
                model.learn("Mi hermana ve el zorro.", "My sister sees the fox.")
                replies.append(repr(model.translate("El zorro ve mi casa.", explain=True)))
        except HieroError:
            replies.append("refused")
        return replies
