"""What a source language's words say about a run of capitalised words.

A copyright sign or an e-mail address serves any language. The words are listed for a few.
"""

from collections.abc import Sequence
from typing import NamedTuple

from hiero.text.conventions.casing import FULL_STOPS
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token
from hiero.translation.keeping.patterns import compiled

_NEVER = "(?!)"


class _Patterns(NamedTuple):
    """One language's cues. Each is matched in tokens that single spaces join."""

    before_person: str
    title: str
    preposition: str = _NEVER
    before_label: str = _NEVER
    after_label: str = _NEVER
    after_subject: str = _NEVER
    derived: str = _NEVER
    plural: str = _NEVER
    given_name_or_word: str = _NEVER


_LANGUAGES = {
    "en": _Patterns(
        before_person=r"(?:writ|creat|develop|maintain|translat|design|report|contribut|sign|sent"
        r"|author|review|edit|approv|publish|made|built|power|provid|sponsor|host|submitt|post"
        r"|shar|own|found|invit|upload|patch|photo|icons?|artwork|music)(?:ed|ten)? by"
        r"|thanks to|dear|hello|(?:authors?|maintainers?|translators?) :",
        title=r"(?:Mrs?|Ms|Dr|Prof)\.?",
        preposition=r"to|from|in|into|with|on|for|by|at|as|like|via|using",
        before_label=r"click|click on|choose|select|press|check|enable|disable|under"
        r"|the|an?|your|this|no|some|all",
        after_label=r"button|menu|dialog|tab|option|window|field|page|tool|command|box|checkbox"
        r"|mode|key|view|report|setting|folder",
        after_subject=r"is|was|has|had|will|can|cannot|could|must|may|does|did|wrote|sent|said"
        r"|made|'s|\w+ed|\w+s (?:the|this|that|an?|your?|it|no|all)",
        derived=r"\w{4,}(?:ion|ment|able|ible|ing|[^r]ed|ive|ity|[ae]nce|ous|ness|[ao]ry|ator)s?",
        plural=r"\w+[^su]s",
        given_name_or_word=r"Bill|Bob|Dawn|Faith|Frank|Grace|Guy|Hope|Jack|Joy|Mark|Pat|Ray|Rob"
        r"|Rose|Sue|Will",
    ),
    "de": _Patterns(
        r"(?:geschrieben|entwickelt|übersetzt) von",
        r"Herrn?|Frau|Dr\.",
        before_label=r"d(?:er|ie|as|e[mns])|k?eine?[mnrs]?|am|im|zu[mr]",
        derived=r"\w+e[mnrs]?",
    ),
    "es": _Patterns(r"(?:escrit|desarrollad|traducid)[oa] por", r"(?:Sra?|Dra?)\."),
    "fr": _Patterns(r"(?:écrit|développé|traduit)e? par", r"M\.|Mme|Dr"),
}
_ONLY_GIVEN_NAME = (
    r"Alice|Ann|Anna|Anne|Charles|Daniel|David|Emma|George|James|Jane|Jim|Joe"
    r"|John|Laura|Linda|Lisa|Maria|Mary|Michael|Mike|Paul|Peter|Richard|Robert|Sarah|Steve"
    r"|Susan|Thomas|Tim|Tom|William"
)
_COPYRIGHT = (
    r"(?:©|copyright \( c \)|(?:copyright|\( c \))(?= [\d%{]))(?: [\d\-–,%{]\S*+)*+(?: by)?"
)
_LISTED = r"(?:\p{Lu}\S* ){1,4}(?:, |and |& |, and )"
"""One name of a list, with what joins it to the next."""
_CONTEXT = 16
"""How many tokens before a run are looked at."""


class NameCues:
    def __init__(self, visible: Sequence[Token], language: str) -> None:
        self._visible = visible
        self._patterns = _LANGUAGES.get(language) or _Patterns(_NEVER, _NEVER)

    def is_title(self, at: int) -> bool:
        """Whether the word is a form of address, which is translated though the name is not."""
        return self._is(at, self._patterns.title)

    def is_derived(self, at: int) -> bool:
        return self._is(at, self._patterns.derived)

    def is_plural(self, at: int) -> bool:
        return self._is(at, self._patterns.plural)

    def is_only_given_name(self, at: int) -> bool:
        return self._is(at, _ONLY_GIVEN_NAME)

    def is_given_name(self, at: int) -> bool:
        return self.is_only_given_name(at) or self._is(at, self._patterns.given_name_or_word)

    def is_person(self, run: range) -> bool:
        """Whether the run is credited, addressed, or followed by a bracketed e-mail address."""
        if self._precedes(run, r"<\S+@\S+>|\( \S+@\S+"):
            return len(run) > 1 or not self.starts_sentence(run)
        return self.is_credited(run)

    def is_credited(self, run: range) -> bool:
        patterns = self._patterns
        cue = rf"(?:(?i:{_COPYRIGHT}|{patterns.before_person})|{patterns.title}) (?:{_LISTED})*"
        return self._follows(run, cue)

    def is_label(self, run: range) -> bool:
        """Whether the run is quoted, or is spoken of as a part of a user interface."""
        is_quoted = any(token.kind is kinds.QUOTE for token in self._before(run)[-1:])
        is_followed = self._precedes(run, self._patterns.after_label)
        return is_quoted or is_followed or self.is_introduced_as_label(run)

    def is_introduced_as_label(self, run: range) -> bool:
        return self._follows(run, f"(?i:{self._patterns.before_label}) ")

    def is_subject(self, run: range) -> bool:
        return self._precedes(run, self._patterns.after_subject)

    def follows_preposition(self, run: range) -> bool:
        return self._follows(run, f"(?:{self._patterns.preposition}) ")

    def starts_sentence(self, run: range) -> bool:
        last = next((token for token in reversed(self._before(run)) if not token.opens), None)
        return last is None or (last.kind.role is Role.PUNCTUATION and last.plain in FULL_STOPS)

    def _before(self, run: range) -> Sequence[Token]:
        return self._visible[max(run.start - _CONTEXT, 0) : max(run.start, 0)]

    def _is(self, at: int, pattern: str) -> bool:
        return bool(compiled(pattern).fullmatch(self._visible[at].plain))

    def _follows(self, run: range, pattern: str) -> bool:
        text = "".join(f"{token.plain} " for token in self._before(run))
        return bool(text and compiled(rf"(?<!\S){pattern}\Z").search(text))

    def _precedes(self, run: range, pattern: str) -> bool:
        text = "".join(f"{token.plain} " for token in self._visible[run.stop : run.stop + 2])
        return bool(compiled(f"(?:{pattern}) ").match(text))
