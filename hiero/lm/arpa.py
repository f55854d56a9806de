"""Reading and writing the ARPA text format, and telling IRSTLM's variants from it."""

import math
import re
import unicodedata
from array import array
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from hiero.errors import InputError
from hiero.lm.ngrams import NO_EXTENSION, BackoffModel, entry_type, make_records
from hiero.lm.orders import ORDER_LIMIT, ORDERS
from hiero.lm.words import BEGIN, END, UNKNOWN
from hiero.resources import Progress
from hiero.work.shards import Records

MISSING_UNKNOWN_PROB = -100.0
"""The log10 probability of <unk> in a file that lacks it, as in kenlm."""
_LOG_ZERO = -99.0  # ARPA's usual value for log(0). An infinite score could not be weighted.
_LARGEST_NUMBER = 1e30
_ROWS_AS_TEXT = 1 << 13
_FIELD = re.compile(rb"[^ \t\r\n]+")
_COUNT_LINE = re.compile(rb"ngram (\d{1,3}) ?= ?(\d{1,15})")
_QUANTIZED = "a quantised IRSTLM model; give the ARPA file that quantize-lm made it from"
_OTHER_IRSTLM_FORMS = {
    b"qarpa": _QUANTIZED,
    b"qblmt": _QUANTIZED,
    b"blmt": "an IRSTLM binary; make it ARPA with: compile-lm --text=yes FILE FILE.arpa",
    **dict.fromkeys(
        (b"lminterpolation", b"lmmacro", b"lmclass"),
        "an IRSTLM configuration; give one model of words, as an ARPA file",
    ),
}


def write_arpa(model: BackoffModel, path: Path, progress: Progress) -> None:
    """Writes numbers with nine digits, so that they read back as the same 32-bit floats."""
    spellings = np.array(model.vocabulary, object)
    order = len(model.sections)
    with path.open("wb") as file:
        file.write(b"\\data\\\n")
        for length, section in enumerate(model.sections, 1):
            file.write(b"ngram %d=%d\n" % (length, section.count))
        for length, section in enumerate(model.sections, 1):
            progress("Writing the language model", length - 1, order)
            file.write(b"\n\\%d-grams:\n" % length)
            line = b"%.9g\t" + b" ".join([b"%b"] * length)
            line += b"\t%.9g\n" if length < order else b"\n"
            for batch in section.batches:
                for start in range(0, len(batch), _ROWS_AS_TEXT):
                    rows = batch[start : start + _ROWS_AS_TEXT]
                    columns = [rows["prob"].tolist(), *spellings[rows["words"].T].tolist()]
                    if length < order:
                        columns.append((rows["backoff"] + 0.0).tolist())  # Never "-0".
                    file.writelines(line % fields for fields in zip(*columns, strict=True))
        file.write(b"\n\\end\\\n")


class ArpaReader:
    """Parses an ARPA file. The constructor reads up to the unigrams, and `higher_orders` the
    rest."""

    def __init__(self, lines: Iterable[bytes], name: str) -> None:
        self._name = name
        self._line_number = 0
        self._lines = self._split(lines)
        self._heading: list[bytes] = []
        self._ids = {UNKNOWN.encode(): 0, b"<UNK>": 0}
        self.is_intermediate = False
        """Whether this is IRSTLM's iARPA, whose probabilities lack the lower-order term."""
        self._read_preamble()
        self.counts = self._read_counts()
        self.vocabulary = [UNKNOWN.encode()]
        self.unigrams = self._read_unigrams()

    def higher_orders(self, batch_rows: int) -> Iterator[Records]:
        """Batches of `entry_type`, each of one length. Every zero backoff is `NO_EXTENSION`."""
        word_id = self._ids.__getitem__
        for length in range(2, len(self.counts) + 1):
            ids, numbers = array("I"), array("f")
            for prob, words, backoff in self._read_section(length):
                try:
                    ids.extend(map(word_id, words))
                except KeyError as error:
                    raise self._error(f"{_show(error.args[0])} is not among the 1-grams") from None
                numbers.extend((prob, backoff))
                if len(ids) == batch_rows * length:
                    yield _entries(length, ids, numbers)
                    ids, numbers = array("I"), array("f")
            yield _entries(length, ids, numbers)
        self._expect(b"\\end\\")
        if next(self._lines, None):
            raise self._error("text follows \\end\\")

    def _split(self, lines: Iterable[bytes]) -> Iterator[list[bytes]]:
        for self._line_number, line in enumerate(lines, 1):
            if fields := _FIELD.findall(line):
                yield fields

    def _read_preamble(self) -> None:
        """Skips the remarks before the data, and notes any IRSTLM variant that they name."""
        for number, fields in enumerate(self._lines):
            first = fields[0].removeprefix(b"\xef\xbb\xbf")
            if first == b"\\data\\":
                return
            if number == 0 or len(fields) == 1:
                self.is_intermediate |= first == b"iARPA"
                # A final I marks a binary whose n-grams are inverted.
                if cause := _OTHER_IRSTLM_FORMS.get(first.removesuffix(b"I").lower()):
                    raise self._error(f"this is {cause}")
        raise InputError(f"{self._name}: neither a KenLM binary nor an ARPA file in UTF-8")

    def _read_counts(self) -> list[int]:
        counts: list[int] = []
        while (fields := next(self._lines, [])) and not fields[0].startswith(b"\\"):
            match = _COUNT_LINE.fullmatch(b" ".join(fields))
            if not match or int(match[1]) != len(counts) + 1:
                raise self._error(f"expected 'ngram {len(counts) + 1}=COUNT'")
            counts.append(int(match[2]))
        self._heading = fields
        if len(counts) not in ORDERS:
            raise self._error(f"the model has order {len(counts)}, but {ORDER_LIMIT}")
        return counts

    def _read_unigrams(self) -> Records:
        numbers = array("f", (MISSING_UNKNOWN_PROB, NO_EXTENSION))
        for prob, (word,), backoff in self._read_section(1):
            if word not in self._ids:
                self._ids[word] = len(self.vocabulary)
                self.vocabulary.append(word)
                numbers.extend((prob, backoff))
            elif self._ids[word] == 0:
                numbers[0], numbers[1] = prob, backoff
        for marker in (BEGIN, END):
            if marker.encode() not in self._ids:
                raise self._error(f"the 1-grams lack {marker}")
        self._normalize_spellings()
        return _entries(1, array("I", range(len(self.vocabulary))), numbers)

    def _normalize_spellings(self) -> None:
        """Puts the vocabulary into NFC, the only form in which hiero looks words up."""
        beyond_ascii = [number for number, word in enumerate(self.vocabulary) if not word.isascii()]
        invalid = []
        for number in beyond_ascii:
            try:
                composed = unicodedata.normalize("NFC", self.vocabulary[number].decode()).encode()
            except UnicodeDecodeError:
                invalid.append(self.vocabulary[number])
                continue
            if self._ids.setdefault(composed, number) == number:
                self.vocabulary[number] = composed
        # Crawled text has a few words that are not UTF-8, which do no harm.
        if 2 * len(invalid) > len(beyond_ascii):
            cause = f"1-grams such as {_show(invalid[0])} are not UTF-8; convert the file"
            raise InputError(f"{self._name}: {cause}")

    def _read_section(self, length: int) -> Iterator[tuple[float, list[bytes], float]]:
        self._expect(b"\\%d-grams:" % length)
        self._heading = []
        found = 0
        for fields in self._lines:
            if fields[0].startswith(b"\\"):
                self._heading = fields
                break
            if not length < len(fields) <= length + 2:
                raise self._error(f"expected a probability, {length} words and perhaps a backoff")
            prob = self._number(fields[0])
            if prob > 0:
                raise self._error(f"the log probability {prob} is positive")
            backoff = self._number(fields[-1]) if len(fields) == length + 2 else 0
            found += 1
            yield prob, fields[1 : length + 1], backoff or NO_EXTENSION
        if found != self.counts[length - 1]:
            promised = self.counts[length - 1]
            raise self._error(f"found {found} {length}-grams, but the header says {promised}")

    def _number(self, field: bytes) -> float:
        try:
            number = float(field)
        except ValueError:
            number = math.nan
        if abs(number) < _LARGEST_NUMBER:
            return number
        if number < 0:
            return _LOG_ZERO
        raise self._error(f"{_show(field)} is not a usable number")

    def _expect(self, heading: bytes) -> None:
        if self._heading != [heading]:
            raise self._error(f"expected {heading.decode()}")

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self._name}:{self._line_number}: {cause}")


def _entries(length: int, ids: "array[int]", numbers: "array[float]") -> Records:
    prob, backoff = np.array(numbers).reshape(-1, 2).T
    words = np.array(ids).reshape(-1, length)
    return make_records(entry_type(length), words=words, prob=prob, backoff=backoff)


def _show(field: bytes) -> str:
    return repr(field[:40].decode(errors="replace"))
