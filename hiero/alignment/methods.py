"""The ways to align a corpus. Rules may be extracted from several at once."""

from typing import Literal

AlignmentMethod = Literal["eflomal", "hmm", "prefix"]
"""`hmm` aligns each pair again from all the other pairs' Eflomal links. `prefix` does the same
on the first letters of each word, so that a word's inflections pool their evidence."""

DEFAULT_METHODS: tuple[AlignmentMethod, ...] = ("eflomal",)
