"""What is fixed when a model is made, and what may be chosen each time it is opened."""

from dataclasses import dataclass
from typing import Literal

from hiero.errors import InputError

GrammarKind = Literal["normalized-2", "normalized-3", "hierarchical", "phrase", "tree"]
Reordering = Literal["ibm", "itg", "itg-window", "ist-itg", "subtree"]
HeadFinalStep = Literal["reorder", "lexical"]
PluralCategory = Literal["zero", "one", "two", "few", "many", "other"]
TextFormat = Literal["text", "html", "markdown"]
XmlInput = Literal["exclusive", "inclusive", "constraint", "ignore", "pass-through"]
Origin = Literal["trained", "shrunk", "exported", "foreign"]

MAX_BEAM = 100_000
NEWEST_EXTRACTION = 2
"""The number of the rule extraction that new models take. A model with a higher one is refused."""


@dataclass(frozen=True, kw_only=True)
class ModelSettings:
    """How a model is built. It stores them, so that updates extract exactly as training did."""

    grammar: GrammarKind = "hierarchical"
    max_phrase_length: int = 7
    """The most words on either side of a rule without gaps."""
    source_format: Literal["text", "tree"] = "text"
    source_lang: str | None = None
    """If this and `target_lang` are set, the model reads and writes raw, untokenised text."""
    target_lang: str | None = None
    reordering: Reordering = "ibm"
    """The constraint on a `phrase` model's word order."""
    reordering_limit: int = 20
    """The longest jump between phrases, or the widest span of a rule; negative is no limit."""
    head_final: tuple[HeadFinalStep, ...] = ()
    """The steps of head finalization (Hatakoshi et al., 2014) that source trees go through."""
    hf_feature: bool = False
    """Whether tree rules have a feature that rewards head-final word order."""
    sentence_lexicon: bool = False
    """Whether inserted and deleted words are also scored against the whole sentence."""
    min_count: int = 1
    """Rules with gaps that were seen fewer times than this are pruned."""
    max_rules_per_source: int = 0
    """Only this many of a source side's commonest rules are kept; zero keeps all."""
    table_limit: int = 20
    """How many of a source side's best rules enter the chart; zero means all."""
    origin: Origin = "trained"
    """Where the rules came from. Imported rules carry fixed features: `exported` rules came from
    hiero and are searched as they were there, and `foreign` rules are searched as in Moses, cdec
    and Joshua. A `shrunk` model has some of a trained model's rules, with their counts, and no
    corpus."""
    rule_features: tuple[str, ...] = ()
    """The names of imported rules' features."""
    feature_aliases: tuple[tuple[str, str, float], ...] = ()
    """For a `foreign` model, (hiero's name, the toolkit's name, scale) of each search feature."""
    lm_escapes: tuple[tuple[str, str], ...] = ()
    """(character, spelling) for each character that an imported language model has escaped."""
    extraction: int = NEWEST_EXTRACTION
    """The number of the rule extraction that counts this model's pairs. It never changes."""
    orientations: bool = False
    """Whether a normalized grammar has the orientation and distortion features of `phrase`."""

    @property
    def counts_by_placement(self) -> bool:
        """Whether each rule counts one, where the papers share a phrase's count among its rules."""
        is_revised = self.extraction > 1 and self.grammar in ("hierarchical", "tree")
        return is_revised or self.orientations

    @property
    def orients_gap_rules(self) -> bool:
        """Whether rules with gaps pay for reordering as phrases do."""
        return self.counts_by_placement and self.grammar != "tree"

    @property
    def checks_meaning(self) -> bool:
        """Whether rules pay for faults of meaning. The papers' systems stay as published."""
        return (
            self.grammar == "hierarchical" and bool(self.source_lang) and self.origin != "foreign"
        )

    @property
    def is_imported(self) -> bool:
        """Whether its rules carry features in place of counts."""
        return self.origin in ("exported", "foreign")


@dataclass(frozen=True, kw_only=True)
class DecodeOptions:
    """Options for opening a model. Only `beam` changes a translation."""

    beam: int = 30
    """Hypotheses kept for each number of source words covered."""
    cache_bytes: int = 64 << 20
    """The size of all the caches together."""
    memory: int | None = None
    """The most bytes that a process with this model may use, mapped pages included. Caches shrink
    to fit."""

    def __post_init__(self) -> None:
        if not 1 <= self.beam <= MAX_BEAM:
            raise InputError(f"the beam must be from 1 to {MAX_BEAM:,}")
        if self.cache_bytes < 0:
            raise InputError("the cache cannot have a negative size")
