"""Which phrases are subjects and objects, and so take a pseudo-particle."""

from hiero.syntax.heads import CLAUSES, VERBS, head_position
from hiero.syntax.tree import Tree

MAIN_SUBJECT = "va0"
OTHER_SUBJECT = "va1"
OBJECT = "va2"

_COPULAS = frozenset(
    {"be", "am", "is", "are", "was", "were", "been", "being", "'m", "'s", "'re"}
    | {"isn", "aren", "wasn", "weren", "ain"}  # From tokenisers that write "isn 't".
)
_DAYS = frozenset({"yesterday", "today", "tomorrow", "tonight"})
_TIME_DETERMINERS = frozenset({"last", "next", "this", "that", "every", "all", "one", "some"})
_PERIODS = frozenset(
    {"morning", "afternoon", "evening", "night", "day", "week", "weekend", "month", "year", "time"}
    | {"spring", "summer", "autumn", "fall", "winter"}
    | {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}
)


def particles(phrase: Tree, is_main: bool) -> dict[int, str]:
    """The particle for each child that takes one, by the child's index."""
    if phrase.label == "VP":
        found, particle = _object(phrase), OBJECT
    else:
        found, particle = _subject(phrase), MAIN_SUBJECT if is_main else OTHER_SUBJECT
    return {} if found is None else {found: particle}


def main_clauses(phrase: Tree) -> set[int]:
    """The indices of the children that hold the main clause, given that `phrase` holds it."""
    children = phrase.branches
    labels = {child.label for child in children}
    is_tag_question = phrase.label == "SQ" and children[0].label == "S" and "VP" not in labels
    if phrase.label == "SBAR" or (labels & {"VP", *VERBS} and not is_tag_question):
        return set()
    return {index for index, child in enumerate(children) if child.label in CLAUSES}


def _subject(phrase: Tree) -> int | None:
    if phrase.label not in CLAUSES:
        return None
    children = phrase.branches
    head = head_position(phrase)
    predicate = children[head]
    if phrase.label == "SBARQ":
        # "Who came?": the question word is the subject when its clause has none.
        asked = [index for index in range(head) if children[index].label == "WHNP"]
        return asked[-1] if asked and _subject(predicate) is None else None
    if predicate.label != "VP" and predicate.label not in VERBS:
        return None
    before = _arguments(children, range(head))
    after = _arguments(children, range(head + 1, len(children)))
    if after and phrase.label != "S":
        return after[0]
    if before:
        return before[-1]
    return head - 1 if head and children[head - 1].label in ("NP", "S", "SBAR") else None


def _object(phrase: Tree) -> int | None:
    """The index of the direct object, which is the last of two objects. A copula has none."""
    children = phrase.branches
    head = head_position(phrase)
    verb = children[head]
    if verb.label not in VERBS or (verb.word or "").lower().replace("’", "'") in _COPULAS:
        return None
    objects = _arguments(children, range(head + 1, len(children)))
    return objects[-1] if objects else None


def _arguments(children: tuple[Tree, ...], among: range) -> list[int]:
    return [i for i in among if children[i].label == "NP" and not _is_time(children[i])]


def _is_time(phrase: Tree) -> bool:
    """Whether a noun phrase is a time, such as "last night", which works as an adverb."""
    match [(child.word or "").lower() for child in phrase.branches]:
        case [word]:
            return word in _DAYS
        case [first, second]:
            return (first in _TIME_DETERMINERS or first in _DAYS) and second in _PERIODS
    return False
