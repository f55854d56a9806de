"""Compiles a large pattern only when a text needs it, since that would slow every start."""

from functools import cache

import regex


@cache
def compiled(pattern: str) -> regex.Pattern[str]:
    return regex.compile(pattern)
