"""The statements that sql.py is compiled from, by `python -P -m hiero.tools.queries`."""

import textwrap
from typing import Any

from sqlalchemy import (
    ClauseElement,
    ColumnElement,
    Select,
    bindparam,
    delete,
    func,
    literal_column,
    select,
    update,
)
from sqlalchemy.dialects.sqlite import dialect, insert
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.expression import TableClause

from hiero.store.queries import schema

Statements = dict[str, ClauseElement]
_SIDES, _TEXTS = ("source", "target"), ("line", "reply")


def compiled_module() -> str:
    """The text of sql.py."""
    lines = ['"""Compiled from statements.py: do not edit. Each comment lists the parameters."""\n']
    for name, statement in _statements().items():
        compiled = statement.compile(dialect=dialect())
        assert isinstance(compiled, SQLCompiler)
        # SQLAlchemy gives every LIMIT an OFFSET, as a parameter.
        sql = " ".join(str(compiled).split()).replace(" OFFSET ?", "")
        names = [one for one in compiled.positiontup or () if not one.startswith("param_")]
        text = "\n".join(textwrap.wrap(sql, 96))
        lines.append(f'\n{name} = """\n{text}\n"""' + (f"  # {', '.join(names)}" if names else ""))
    return "\n".join(lines).replace("\n\n\n", "\n\n") + "\n"


def _statements() -> Statements:
    return {
        **_state(),
        **_vocabulary("SOURCE", schema.source_words),
        **_vocabulary("TARGET", schema.target_words),
        **_blocks("BLOCK", schema.blocks),
        **_blocks("TIER_BLOCK", schema.tier_blocks),
        **_rebuilding(),
        **_tiers(),
        **_subtrees(),
        **_corpus(),
        **_matches(),
        **_lessons(),
        **_controls(),
        **_teachings(),
        **_history(),
        **_checksums(),
        **_format_2(),
    }


def _equal(table: TableClause, *names: str) -> list[ColumnElement[bool]]:
    return [table.c[name] == bindparam(name) for name in names]


def _delete(table: TableClause, *names: str) -> ClauseElement:
    return delete(table).where(*_equal(table, *names))


def _count(table: TableClause) -> ClauseElement:
    return select(func.count()).select_from(table)


def _whole_rows(table: TableClause) -> Select[Any]:
    """Selects whichever columns the table has, since older formats lack the last ones."""
    return select(literal_column("*")).select_from(table)


def _limit() -> Any:
    return bindparam("limit")


def _state() -> Statements:
    row = schema.state.c
    counts = [column for column in row if column is not row.settings]
    return {
        "CREATE_STATE": insert(schema.state),
        "READ_WHOLE_STATE": select(schema.state),
        "READ_STATE": select(*counts),
        "ADD_TO_STATE": update(schema.state).values(
            {column: column + bindparam(f"more_{column.name}") for column in counts}
        ),
    }


def _vocabulary(side: str, table: TableClause) -> Statements:
    return {
        f"{side}_ID": select(table.c.id).where(*_equal(table, "text")),
        f"{side}_TEXT": select(table.c.text).where(*_equal(table, "id")),
        f"{side}_TEXTS": select(table.c.text)
        .where(table.c.id >= bindparam("id"))
        .order_by(table.c.id)
        .limit(_limit()),
        f"{side}_TEXTS_BETWEEN": select(table.c.text)
        .where(table.c.text.between(bindparam("least"), bindparam("most")))
        .where(func.length(table.c.text) <= bindparam("length"))
        .limit(_limit()),
        f"LAST_{side}_ID": select(func.max(table.c.id)),
        f"ADD_{side}_WORD": insert(table),
    }


def _blocks(name: str, table: TableClause) -> Statements:
    row = table.c
    # SQLite takes the other columns from the row that has the maximum.
    last = select(func.max(row.first_key), row.id, row.next_key, row.checksum, row.data)
    some = select(row.id).where(*_equal(table, "generation")).limit(_limit())
    return {
        f"FIND_{name}": last.where(
            *_equal(table, "generation", "kind"), row.first_key <= bindparam("key")
        ),
        f"ADD_{name}": insert(table),
        f"DELETE_{name}S": delete(table).where(row.id.in_(some)),
    }


def _rebuilding() -> Statements:
    table = schema.blocks
    later = *_equal(table, "generation", "kind"), table.c.first_key >= bindparam("key")
    return {"DELETE_BLOCKS_FROM": delete(table).where(*later)}


def _tiers() -> Statements:
    tiers = schema.tiers
    changed: dict[Any, Any] = {
        column: bindparam(f"new_{column.name}") for column in list(tiers.c)[1:]
    }
    generation = schema.blocks.c.generation
    return {
        "TIERS": select(tiers).order_by(tiers.c.newest.desc(), tiers.c.id),
        "ADD_TIER": insert(tiers),
        "LAST_ROW_ID": select(func.last_insert_rowid()),
        "UPDATE_TIER": update(tiers).values(changed).where(*_equal(tiers, "id")),
        "DELETE_TIER": _delete(tiers, "id"),
        "NEXT_GENERATION": select(func.min(generation)).where(generation > bindparam("after")),
    }


def _subtrees() -> Statements:
    row, new = schema.subtrees.c, insert(schema.subtrees)
    totals = {name: row[name] + new.excluded[name] for name in ("monotone", "swap")}
    rare = row.monotone + row.swap < bindparam("below")
    return {
        "SUBTREE": select(row.monotone, row.swap).where(*_equal(schema.subtrees, "type")),
        "ALL_SUBTREES": select(schema.subtrees),
        "ADD_SUBTREE": new.on_conflict_do_update([literal_column("type")], set_=totals),
        "POOLED_SUBTREES": select(func.sum(row.monotone), func.sum(row.swap)).where(rare),
    }


def _corpus() -> Statements:
    rows, index = schema.corpus, schema.corpus_index
    later = select(rows).where(rows.c.id > bindparam("after")).order_by(rows.c.id)
    of_pair = select(rows).where(*_equal(index, "digest"), rows.c.id == index.c.block)
    earlier = of_pair.where(index.c.block <= bindparam("last"))
    return {
        "NEXT_CORPUS_ROW": later.limit(_limit()),
        "LAST_CORPUS_ROW": select(func.max(rows.c.id)),
        "SET_CORPUS_ROW": insert(rows).prefix_with("OR REPLACE"),
        "DELETE_CORPUS_ROW": _delete(rows, "id"),
        "ROWS_OF_PAIR": of_pair.order_by(index.c.block).limit(_limit()),
        "EARLIER_ROWS_OF_PAIR": earlier.order_by(index.c.block.desc()).limit(_limit()),
        "CORPUS_INDEX": select(index),
        "INDEX_PAIR": insert(index).prefix_with("OR IGNORE"),
        "UNINDEX_PAIR": _delete(index, "digest", "block"),
    }


def _matches() -> Statements:
    index, complete = schema.match_index, schema.complete
    runs = select(index).where(index.c.last >= bindparam("posting")).order_by(index.c.last)
    return {
        "POSTINGS": runs.limit(_limit()),
        "SET_POSTINGS": insert(index).prefix_with("OR REPLACE"),
        "DELETE_POSTINGS": _delete(index, "last"),
        "IS_COMPLETE": select(complete).where(*_equal(complete, "name")),
        "MARK_COMPLETE": insert(complete).prefix_with("OR IGNORE"),
    }


def _lessons() -> Statements:
    lessons, index, terms = schema.lessons, schema.lesson_index, schema.lesson_terms
    latest = select(terms.c.first_word, terms.c.source, func.max(terms.c.lesson), terms.c.target)
    return {
        "ANY_LESSON": select(select(lessons.c.id).exists(), select(terms).exists()),
        "LESSON_TERMS": latest.where(*_equal(terms, "first_word")).group_by(terms.c.source),
        "TERMS_OF_LESSON": select(terms).where(*_equal(terms, "first_word", "lesson")),
        "ADD_LESSON_TERM": insert(terms).prefix_with("OR REPLACE"),
        "DELETE_LESSON_TERMS": _delete(terms, "first_word", "lesson"),
        "LESSON": _whole_rows(lessons).where(*_equal(lessons, "id")),
        "ADD_LESSON": insert(lessons),
        "ADD_UNBATCHED_LESSON": insert(lessons).values(
            {column.name: bindparam(column.name) for column in list(lessons.c)[:-1]}
        ),
        "DELETE_LESSON": _delete(lessons, "id"),
        "LATEST_LESSONS": select(index.c.lesson)
        .where(*_equal(index, "key"))
        .order_by(index.c.lesson.desc())
        .limit(_limit()),
        "ALL_LESSONS": _whole_rows(lessons),
        "ALL_LESSON_TERMS": select(terms),
        "LESSON_IDS": select(lessons.c.id),
        "LESSON_INDEX": select(index),
        "INDEX_LESSON": insert(index),
        "UNINDEX_LESSON": _delete(index, "key", "lesson"),
    }


def _controls() -> Statements:
    taught, glossary, bans = schema.taught, schema.glossary, schema.bans
    latest = _whole_rows(taught).order_by(taught.c.id.desc()).limit(_limit())
    newest = select(taught).order_by(taught.c.date.desc(), taught.c.id.desc()).limit(_limit())
    terms = select(glossary).order_by(glossary.c.folded)
    in_range = glossary.c.folded.between(bindparam("least"), bindparam("most"))
    return {
        "ANY_CONTROLS": select(select(taught.c.id).exists(), select(glossary).exists()),
        "COUNT_TAUGHT": _count(taught),
        "COUNT_TERMS": _count(glossary),
        "COUNT_BANS": _count(bans),
        **{
            f"{query}_OF_{column.upper()}": rows.where(*_equal(taught, column, *others))
            for query, rows, others in (
                ("UNDATED_REPLY", latest, ()),
                ("REPLY", newest, ()),
                ("CONTEXT_REPLY", newest, ("context",)),
            )
            for column in ("line", "source")
        },
        "REPLY": select(taught).where(*_equal(taught, "id")),
        "TAUGHT_BY_PAIR": _whole_rows(taught).order_by(
            taught.c.source, taught.c.target, taught.c.id.desc()
        ),
        "ALL_TAUGHT": _whole_rows(taught).order_by(taught.c.id),
        "LATEST_TAUGHT": latest,
        "ALL_TERMS": select(glossary),
        "TEACH": insert(taught),
        "UNTEACH": _delete(taught, "id"),
        "TERMS": terms,
        "TERMS_STARTING": terms.where(*_equal(glossary, "first_word"), in_range).limit(_limit()),
        "NEXT_FIRST_WORD": select(glossary.c.first_word)
        .where(glossary.c.first_word >= bindparam("least"))
        .order_by(glossary.c.first_word)
        .limit(_limit()),
        "TERM": select(glossary).where(*_equal(glossary, "first_word", "folded")),
        "SET_TERM": insert(glossary).prefix_with("OR REPLACE"),
        "DELETE_TERM": _delete(glossary, "first_word", "folded"),
        "BANS": select(bans).order_by(bans.c.source, bans.c.target),
        "IS_BANNED": select(bans).where(*_equal(bans, "key")),
        "BAN": insert(bans).prefix_with("OR REPLACE"),
        "UNBAN": _delete(bans, "key"),
    }


def _teachings() -> Statements:
    teachings, taught = schema.teachings, schema.taught
    row, of_reply = teachings.c, teachings.c.taught == taught.c.id
    parts = select(row.taught, row.lesson, row.corpus_row).limit(_limit())
    in_context = taught.c.context == func.coalesce(bindparam("context"), taught.c.context)
    parts = parts.where(of_reply, in_context).order_by(row.taught.desc())
    in_row = select(func.count()).where(of_reply, *_equal(teachings, "corpus_row"))
    # SQLite would otherwise start from the index of sources, which many replies may share.
    is_of_pair = (taught.c[name].concat(literal_column("''")) == bindparam(name) for name in _SIDES)
    return {
        "ADD_TEACHING": insert(teachings),
        "DELETE_TEACHING": _delete(teachings, "taught"),
        "TEACHING": select(row.taught, row.lesson, row.corpus_row).where(
            *_equal(teachings, "taught")
        ),
        "TEACHING_OF_TEXT": parts.where(
            *_equal(teachings, "text_digest"),
            *(taught.c[name].concat(literal_column("''")) == bindparam(name) for name in _TEXTS),
        ),
        "TEACHING_OF_DIGEST": parts.where(*_equal(teachings, "text_digest")),
        "COUNT_TEACHINGS_IN_ROW": in_row.where(*is_of_pair),
    }


def _history() -> Statements:
    changes, entries, steps, marks = schema.changes, schema.entries, schema.steps, schema.marks
    row = entries.c
    zero: ColumnElement[int] = literal_column("0")
    present = select(entries).where(row.since > zero)
    of_set = select(row.id).where(*_equal(entries, "name"), row.since > zero)
    last_ids = (select(func.max(one.c.id)) for one in (entries, schema.taught, schema.lessons))
    return {
        "CHANGES": select(changes).order_by(changes.c.number),
        "CHANGE_UP_TO": select(changes)
        .where(changes.c.number <= bindparam("number"))
        .order_by(changes.c.number.desc())
        .limit(_limit()),
        "ADD_CHANGE": insert(changes),
        "STEP": select(steps).where(*_equal(steps, "change", "place")),
        "ADD_STEP": insert(steps),
        "DELETE_STEPS": delete(steps),
        "LAST_IDS": select(*(one.scalar_subquery() for one in last_ids)),
        "SET_ENTRY": insert(entries).prefix_with("OR REPLACE"),
        "ENTRY": select(entries).where(*_equal(entries, "id")),
        "ENTRY_IN_ROW": select(entries).where(*_equal(entries, "corpus_row")),
        "ENTRY_OF_DIGEST": present.where(*_equal(entries, "name", "digest")).limit(_limit()),
        "LATER_ENTRIES": present.where(row.id > bindparam("after"))
        .order_by(row.id)
        .limit(_limit()),
        "MEMBERS": of_set.order_by(row.id.desc()),
        "NEXT_MEMBER": of_set.where(*_equal(entries, "digest"), row.id > bindparam("after"))
        .order_by(row.id)
        .limit(_limit()),
        "SET_SIZES": select(row.name, func.count())
        .where(row.name > literal_column("''"), row.since > zero)
        .group_by(row.name),
        "DELETE_REMOVED_ENTRIES": delete(entries).where(row.since == zero),
        "MARK": select(marks).where(*_equal(marks, "name")),
        "SET_MARK": insert(marks).prefix_with("OR REPLACE"),
    }


def _checksums() -> Statements:
    checksums, kinds = schema.checksums, schema.temporary_schema.c.type
    return {
        "HAS_CHECKSUM": select(checksums).where(*_equal(checksums, "checksum")),
        "ADD_CHECKSUM": insert(checksums).prefix_with("OR IGNORE"),
        "COUNT_CHECKSUMS": _count(checksums),
        "DELETE_CHECKSUMS": delete(checksums),
        "ANY_TEMPORARY_TRIGGER": select(kinds)
        .where(kinds == literal_column("'trigger'"))
        .distinct(),
    }


def _format_2() -> Statements:
    rules, counts, taught = schema.changed_rules, schema.changed_counts, schema.taught
    later = rules.c.source > bindparam("after")
    sources = select(rules.c.source).where(later).distinct().order_by(rules.c.source)
    return {
        "CHANGED_SOURCES": sources.limit(_limit()),
        "CHANGED_RULES": select(rules.c.rule).where(*_equal(rules, "source")),
        "CHANGED_COUNTS": select(counts.c.key, counts.c.amount).where(*_equal(counts, "kind")),
        "TAUGHT_PAIRS": select(taught.c.source, taught.c.target).order_by(taught.c.id),
    }
