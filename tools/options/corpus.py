"""The options with which every command names sentence pairs."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from hiero.corpus.decoding import check_encoding
from hiero.corpus.inputs import Cleaning, CorpusFiles, ask_for_corpus
from hiero.errors import InputError
from hiero.tools.options.common import Command, with_options

# The readers report a file that cannot be read, as a failure rather than as wrong usage.
FILE = click.Path(path_type=Path, readable=False)


class _FormatsOption(click.Option):
    """An option in whose help `{formats}` stands for the formats that hold pairs.

    They are looked up only when the help is shown, since importing them would slow every start.
    """

    @property
    def help(self) -> str | None:
        from hiero.documents.registry import READABLE, labels

        return self._help and self._help.format(formats=labels(READABLE))

    @help.setter
    def help(self, text: str | None) -> None:
        self._help = text


def _checked_encoding(ctx: click.Context, param: click.Parameter, name: str | None) -> str | None:
    if name is not None:
        try:
            check_encoding(name)
        except InputError as error:
            raise click.BadParameter(str(error)) from None
    return name


def _split_columns(
    ctx: click.Context, param: click.Parameter, text: str | None
) -> tuple[str, str] | None:
    if text is None:
        return None
    names = [name.strip() for name in text.split(",")]
    if len(names) != 2 or not all(names) or names[0] == names[1]:
        raise click.BadParameter("give two different names or numbers, such as es,en or 2,3")
    return names[0], names[1]


encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    callback=_checked_encoding,
    help="The encoding of files that are not Unicode, such as cp1252 or shift_jis.",
)
columns_option = click.option(
    "--columns",
    metavar="SOURCE,TARGET",
    callback=_split_columns,
    help="Which columns of a table (names or numbers), or languages of a TMX file, to read.",
)


def cleaning_options(command: Command) -> Command:
    """Adds --clean and --rejects, which reach the command as `cleaning`."""

    @click.option("--clean", is_flag=True, help="Leave out unreadable and unsound pairs.")
    @click.option(
        "--rejects",
        type=FILE,
        metavar="FILE",
        help="List those pairs here, with their places and reasons.",
    )
    @functools.wraps(command)
    def with_cleaning(clean: bool, rejects: Path | None, **others: Any) -> Any:
        return command(cleaning=Cleaning(clean, rejects), **others)

    return with_cleaning


def corpus_options(
    prefix: str = "", *, alignments: bool = True, required: bool = True, references: bool = False
) -> Callable[[Command], Command]:
    """Adds the corpus options to a command, which gets them as one `CorpusFiles` named `files`.

    `files` can be None only if not `required`. With a prefix such as "dev-", the argument is
    `dev_files`, which may always be None. A prefixed corpus has no --alignments, and shares
    --encoding and --columns with the unprefixed one.
    """
    name = prefix.replace("-", "_")
    what = f"{prefix.rstrip('-').capitalize()} set: " if prefix else ""

    def file_option(flag: str, text: str, multiple: bool = False) -> Callable[[Command], Command]:
        text = what + text if what else text[0].upper() + text[1:]
        return click.option(
            f"--{prefix}{flag}",
            cls=_FormatsOption if flag == "corpus" else click.Option,
            type=FILE,
            metavar="PATH" if flag == "corpus" else "FILE",
            multiple=multiple,
            help=text,
        )

    more = "; repeat for more references" if references else ""
    options = [
        file_option("source", "source sentences, one a line."),
        file_option("target", f"their translations{more}.", multiple=True),
        file_option(
            "corpus",
            "both sides in one file ({formats}), "
            "or a folder or zip archive of such files; may repeat.",
            multiple=True,
        ),
    ]
    if alignments and not prefix:
        text = "word alignments such as 0-0 1-2, source first; repeat for several."
        options.append(file_option("alignments", text, multiple=True))
    if not prefix:
        options += [columns_option, encoding_option]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_files(*args: Any, **values: Any) -> Any:
            given = click.get_current_context().params
            files = CorpusFiles(
                source=values.pop(f"{name}source"),
                targets=values.pop(f"{name}target"),
                alignments=values.pop(f"{name}alignments", ()),
                corpora=values.pop(f"{name}corpus"),
                encoding=given.get("encoding"),
                columns=given.get("columns"),
            )
            if not prefix:
                del values["encoding"], values["columns"]
            return command(
                *args,
                **values,
                **{f"{name}files": _checked(files, prefix, required and not prefix)},
            )

        return with_options(with_files, options)

    return decorate


def _checked(files: CorpusFiles, prefix: str, required: bool) -> CorpusFiles | None:
    sides = (files.source is not None, bool(files.targets))
    if not required and not files.corpora and not any(sides):
        return None
    if any(sides) if files.corpora else not all(sides):
        raise click.UsageError(ask_for_corpus(prefix))
    return files
