"""Planning a model that scores as it did in Moses, cdec or Joshua."""

from collections.abc import Iterator, Sequence

from hiero.errors import InputError
from hiero.formats.conventions import names_feature_function
from hiero.formats.escaping import CHARACTERS, Escapes
from hiero.formats.glue import Glue
from hiero.formats.moses import MosesFormat
from hiero.formats.recipe import Recipe
from hiero.resources import Resources
from hiero.settings import ModelSettings
from hiero.tools.importing.joining import joined_rules
from hiero.tools.importing.plan import Plan
from hiero.tools.importing.reading import Survey, survey

_NAMES_SHOWN = 5


def plan_foreign(recipe: Recipe, resources: Resources) -> Plan:
    glue = Glue() if recipe.hierarchical else None
    surveys = [survey(t.path, t.format, glue, resources.progress) for t in recipe.tables]
    tables = [table for table, found in zip(recipe.tables, surveys, strict=True) if found.rules]
    place = ", ".join(str(table.path) for table in recipe.tables)
    try:
        if not tables:
            raise InputError("there are no rules")
        if len({table.reordering_limit for table in tables}) > 1:
            raise InputError("tables with different [max-chart-span] limits are not supported")
        aliases = (*recipe.aliases, *(glue.aliases() if glue else recipe.default_glue))
    except InputError as error:
        raise InputError(f"{place}: {error}") from error
    limits = [table.table_limit for table in tables]
    rule_features = tuple({name: None for found in surveys for name in found.features})
    settings = ModelSettings(
        grammar="hierarchical" if recipe.hierarchical else "phrase",
        max_phrase_length=max(found.longest_source for found in surveys),
        reordering_limit=tables[0].reordering_limit,
        table_limit=sum(limits) if all(limits) else 0,
        origin="foreign",
        rule_features=rule_features,
        feature_aliases=aliases,
        lm_escapes=_escapes(surveys) if isinstance(tables[0].format, MosesFormat) else (),
    )
    names = (*rule_features, *(theirs for _, theirs, _ in aliases))
    weights = {name: recipe.weights.get(name, 0.0) for name in names}
    notes = (*recipe.notes, *_check_weights(recipe, names, place))
    return Plan(settings, joined_rules(recipe, resources), weights, recipe.lm, notes)


def _escapes(surveys: Sequence[Survey]) -> Escapes:
    """The language model was made from the same text as the tables, so it is escaped alike."""
    entities = sorted({entity for found in surveys for entity in found.entities})
    return tuple({CHARACTERS[entity]: entity for entity in entities}.items())


def _check_weights(recipe: Recipe, names: Sequence[str], place: str) -> Iterator[str]:
    known = dict.fromkeys(names)
    unclaimed = [name for name, weight in recipe.weights.items() if weight and name not in known]
    for name in unclaimed:
        if names_feature_function(name):
            raise InputError(
                f"{place}: the weights have {name}, which is not in the rules and which hiero "
                "does not compute; remove it to import the rest"
            )
    if unclaimed:
        yield f"no rule has these features, so their weights are not kept: {_some(unclaimed)}"
    if unweighted := [name for name in known if name not in recipe.weights]:
        yield f"these features have no weight, and get 0: {_some(unweighted)}"


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more
