"""The few negators from which learning starts. Only one side of a model needs them."""

from typing import NamedTuple


class Seeds(NamedTuple):
    negators: frozenset[str]
    prefixes: tuple[str, ...]
    """Prefixes that nearly always negate, so that they can be trusted in a word never seen."""


_WORDS = {
    "ca": "no mai sense ningú",
    "cs": "ne není nejsou nelze bez nikdy nic žádný žádná žádné",
    "da": "ikke ingen intet aldrig uden",
    "de": "nicht nichts kein keine keinen keinem keiner keines nie niemals niemand ohne weder nein",
    "en": "not 't no never cannot none nothing nobody neither without",
    "es": "no nunca jamás sin nada nadie ningún ninguno ninguna ni",
    "fi": "ei en et emme ette eivät älä ilman",
    "fr": "pas non jamais sans rien aucun aucune",
    "it": "non no mai senza niente nulla nessun nessuno nessuna",
    "nb": "ikke ingen aldri uten",
    "nl": "niet niets geen nooit niemand zonder nee",
    "pl": "nie bez nigdy nic",
    "pt": "não nunca sem nada ninguém nenhum nenhuma",
    "ru": "не нет ни без нельзя никогда ничего",
    "sv": "inte ingen inget inga aldrig utan ej",
    "uk": "не ні немає без ніколи нічого",
}
_PREFIXES = {"en": ("un", "non"), "de": ("un",), "ru": ("не",), "uk": ("не",), "pl": ("nie",)}


def seeds_of(language: str) -> Seeds | None:
    """The seeds of a language, by its code without a region."""
    words = _WORDS.get(language)
    return Seeds(frozenset(words.split()), _PREFIXES.get(language, ())) if words else None
