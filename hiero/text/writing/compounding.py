"""Writes a compound's parts as one word or with a hyphen, and separates what cannot be one."""

from hiero.text.conventions.language import Language
from hiero.text.morphology.compounds import Compounds
from hiero.text.structure.segments import Segment
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.writing.output import OutputToken


def write_compounds(
    outputs: list[OutputToken], segment: Segment, language: Language
) -> list[OutputToken]:
    if language.compounds is None:
        return outputs
    writer = _Writer(segment, language, language.compounds)
    written: list[OutputToken] = []  # Built backwards, since the last part sets the case.
    for output in reversed(outputs):
        if written[1:] and written[-1].kind is kinds.HYPHEN:
            written[-2:] = reversed(writer.across(output, written[-1], written[-2]))
        elif written and writer.is_left_apart(output, written[-1]):
            joint = OutputToken(kinds.HYPHEN, "-", is_joint=True)
            written[-1:] = reversed(writer.across(output, joint, written[-1]))
        else:
            written.append(output)
    return written[::-1]


class _Writer:
    def __init__(self, segment: Segment, language: Language, compounds: Compounds) -> None:
        self._segment, self._language, self._compounds = segment, language, compounds

    def across(
        self, left: OutputToken, joint: OutputToken, right: OutputToken
    ) -> list[OutputToken]:
        """Writes two outputs and their joint as one word, as two, or with a hyphen."""
        visible, compounds = self._segment.visible, self._compounds
        is_own = joint.source >= 0 and visible[joint.source].kind is kinds.HYPHEN
        if joint.before or joint.after or (is_own and not joint.is_joint):
            return [left, joint, right]
        if joint.is_joint and right.kind is not kinds.WORD:
            return [left, right]
        may_close = not (left.after or right.before) and self._may_close(left, right)
        closed = compounds.join(left.plain, right.plain) if may_close else ""
        if not joint.is_joint and compounds.knows(f"{left.plain}-{right.plain}"):
            return [left, joint, right]
        if not (closed and self._language.truecaser.knows(closed)):
            if not (self._may_start(left) and self._may_end(right)):
                return [left, right]
            if not closed or (not joint.is_joint and self._is_copy(left)):
                return [left, joint, right]
        head = len(closed) - len(self._language.letters.lower(right.plain))
        later = [(at + len(closed) - len(right.plain), part) for at, part in right.later_parts]
        right.origin, right.later_parts = left.origin, ((head, right.origin), *later)
        right.plain, right.source = closed, right.source if right.source >= 0 else left.source
        right.before, right.is_spaced_before = left.before, left.is_spaced_before
        return [right]

    def is_left_apart(self, left: OutputToken, right: OutputToken) -> bool:
        """Whether two neighbours are a compound that the search gave no joint.

        Where nouns have capitals, that holds for two nouns that translate neighbours in order.
        """
        if not (0 <= left.source == right.source - 1 and self._is_noun(left)):
            return False
        visible = self._segment.visible[left.source : right.source + 1]
        return (
            not (left.after or right.before or visible[1].space != " ")
            and all(one.kind is kinds.WORD and not one.is_emphatic for one in visible)
            and self._is_noun(right)
        )

    def _is_noun(self, output: OutputToken) -> bool:
        word = output.plain
        is_word = (
            self._compounds.has_capitals
            and word.istitle()
            and output.kind is kinds.WORD
            and not output.is_fixed
        )
        return is_word and (
            self._language.truecaser.forms(self._language.letters.lower(word))[:1] == (word,)
        )

    def _may_close(self, *parts: OutputToken) -> bool:
        """Whether the parts may be written as one word.

        An atom, a term, a name or a word in capitals keeps its spelling, and so takes a hyphen.
        """
        visible = self._segment.visible
        is_emphatic = {part.source >= 0 and visible[part.source].is_emphatic for part in parts}
        return len(is_emphatic) == 1 and all(
            part.kind is kinds.WORD
            and not part.is_fixed
            and part.plain.isalpha()
            and part.plain[1:].islower()
            and not (self._is_copy(part) and not self._language.truecaser.knows(part.plain))
            for part in parts
        )

    def _may_start(self, output: OutputToken) -> bool:
        if output.kind.role is not Role.WORD or output.is_fixed or self._is_copy(output):
            return True
        return (
            self._compounds.may_start(output.plain)
            and output.plain not in self._language.function_words
        )

    def _may_end(self, output: OutputToken) -> bool:
        if output.kind.role is not Role.WORD or output.is_fixed or self._is_copy(output):
            return True
        return (
            self._compounds.may_end(output.plain)
            and output.plain not in self._language.function_words
        )

    def _is_copy(self, output: OutputToken) -> bool:
        token = self._segment.visible[output.source]
        return output.source >= 0 and output.plain.lower() == token.plain.lower()
