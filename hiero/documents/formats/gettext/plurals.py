"""Which plural form of a message serves which numbers."""

import gettext
import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from hiero.corpus.languages import language_tag
from hiero.corpus.plurals import CATEGORIES, NUMBERS, ORDINARY_NUMBERS, plural_rule
from hiero.documents.formats.gettext.messages import header_field

MAX_FORMS = 100
ENGLISH_RULE = "nplurals=2; plural=(n != 1);"
"""What gettext assumes of a catalogue that has no rule."""


@dataclass(frozen=True)
class PluralForms:
    """A `Plural-Forms` rule, and the forms that correspond to `msgid` and `msgid_plural`."""

    rule: str
    count: int
    singular: int
    """The index of the form for the number 1."""
    plural: int
    """The index of the ordinary plural. It equals `singular` in a language with a single form."""
    singular_is_shared: bool
    """Whether the singular also serves other numbers, as Russian's serves 21."""
    by_number: tuple[int, ...]
    """The index of the form for each of `NUMBERS`."""


@lru_cache(maxsize=64)
def parse_rule(rule: str) -> PluralForms | None:
    """Parses a `Plural-Forms` value. Returns None for an invalid one, such as a template's."""
    count = re.search(r"nplurals\s*=\s*([0-9]{1,9})", rule)
    expression = re.search(r"\bplural\s*=([^;]*)", rule)
    if not (count and expression and int(count[1]) <= MAX_FORMS):
        return None
    try:
        forms = list(map(gettext.c2py(expression[1].strip()), NUMBERS))
    except (ValueError, SyntaxError, ArithmeticError):
        return None
    if not all(0 <= form < int(count[1]) for form in forms):
        return None
    plural = next((forms[n] for n in ORDINARY_NUMBERS if forms[n] != forms[1]), forms[1])
    return PluralForms(
        rule, int(count[1]), forms[1], plural, forms.count(forms[1]) > 1, tuple(forms)
    )


@lru_cache(maxsize=64)
def categories_of(forms: PluralForms, language: str | None) -> tuple[str, ...]:
    """The CLDR category of each form: that of most of its numbers, unless another form has it."""
    rule = plural_rule(language)
    named = {forms.singular: "one", forms.plural: rule.ordinary}
    for form in range(forms.count):
        own = Counter(rule.category(n) for n in NUMBERS if forms.by_number[n] == form)
        choices = (*(name for name, _ in own.most_common()), "other", "few", *CATEGORIES)
        named.setdefault(form, next((one for one in choices if one not in named.values()), "other"))
    return tuple(named[form] for form in range(forms.count))


def header_forms(header: str) -> PluralForms | None:
    return parse_rule(header_field(header, "Plural-Forms"))


@lru_cache(maxsize=64)
def language_forms(language: str | None) -> PluralForms:
    """A language's usual rule, from Babel, or English's if the language is unknown."""
    from babel import UnknownLocaleError
    from babel.messages.plurals import get_plural

    subtags = language_tag(language or "en").split("-")
    rule = ENGLISH_RULE
    for size in (2, 1):
        try:
            rule = str(get_plural("_".join(subtags[:size])))
            break
        except (UnknownLocaleError, ValueError):
            continue
    if rule.startswith("nplurals=3") and "1000000" in rule:
        # Drop the Romance languages' form for whole millions, as gettext's own tools do.
        rule = "nplurals=2; plural=(n > 1);" if "n == 0" in rule else ENGLISH_RULE
    forms = parse_rule(rule)
    assert forms is not None
    return forms


def fitting_forms(
    count: int, declared: PluralForms | None, language: str | None
) -> PluralForms | None:
    """The rule for a message with `count` forms; None if their meaning cannot be known."""
    if declared:
        return declared
    usual = language_forms(language)
    if usual.count == count:
        return usual
    return parse_rule({1: "nplurals=1; plural=0;", 2: ENGLISH_RULE}.get(count, ""))
