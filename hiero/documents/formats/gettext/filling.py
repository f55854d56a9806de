"""Filling the untranslated messages of a PO or POT file, and flagging them as fuzzy."""

from collections.abc import Iterator

from hiero.documents.directives import directives_agree, placeholder_signs
from hiero.documents.drafts import NOTE_START
from hiero.documents.entries import Entry, EntryState, Form
from hiero.documents.filling import Filling
from hiero.documents.formats.gettext import po_syntax
from hiero.documents.formats.gettext.messages import (
    find_field,
    header_charset,
    header_field,
    header_languages,
)
from hiero.documents.formats.gettext.pairs import language_in_path
from hiero.documents.formats.gettext.plurals import (
    PluralForms,
    categories_of,
    fitting_forms,
    header_forms,
    language_forms,
)
from hiero.documents.formats.gettext.strings import quote
from hiero.documents.text_files import line_end
from hiero.edits import TextEdit, spliced
from hiero.errors import InputError

_NOTE = f"# {NOTE_START}"


def fill_catalogue(text: str, filling: Filling) -> str:
    if "\r" in text and "\n" not in text:  # The lines of an old Mac's file end in CR alone.
        return fill_catalogue(text.replace("\r", "\n"), filling).replace("\n", "\r")
    charset = "UTF-8" if filling.encoding.upper().startswith("UTF") else filling.encoding
    entries = list(po_syntax.read_entries(text.split("\n"), filling.path, charset))
    header = next((entry for entry in entries if entry.is_header), None)
    fields = header.targets[0] if header else ""
    language = header_languages(fields)[1]
    filling.check_languages(
        None, language or (None if filling.is_named else language_in_path(filling.path))
    )
    language = language or (filling.languages[1] if filling.languages else None)
    forms = header_forms(fields) or _undeclared_forms(entries, language)
    newline = line_end(text)

    edits: list[TextEdit] = []
    has_plurals = False
    for entry in entries:
        if entry.source and (filled := _entry_edits(entry, forms, language, filling, newline)):
            has_plurals |= entry.plural is not None
            edits += filled
    is_ascii = all(new.isascii() for _, _, new in edits)
    if edits:
        rule = forms.rule if has_plurals or find_field(fields, "Plural-Forms") else None
        completed = _completed(fields, language, rule, charset, is_ascii)
        if completed != fields:
            written = f"msgstr {quote(completed, newline)}"
            new = (0, 0, f'msgid ""{newline}{written}{newline}{newline}')
            edits.insert(0, (header.targets_start, header.end, written) if header else new)
    return spliced(text, edits)


def _undeclared_forms(entries: list[po_syntax.Entry], language: str | None) -> PluralForms:
    """The plural rule for a catalogue that declares none. It must fit any translated plurals."""
    counts = (len(one.targets) for one in entries if one.plural is not None and any(one.targets))
    return fitting_forms(next(counts, 0), None, language) or language_forms(language)


def _entry_edits(
    entry: po_syntax.Entry, forms: PluralForms, language: str | None, filling: Filling, newline: str
) -> list[TextEdit]:
    """The edits that fill an entry. There are none if the file's encoding cannot hold them."""
    decision = filling.decide(_described(entry, forms, language))
    if decision is None:
        return []
    names = ["msgstr"] if entry.plural is None else [f"msgstr[{at}]" for at in range(forms.count)]
    texts = zip(names, decision.texts, strict=True)
    lines = newline.join(f"{name} {quote(text, newline)}" for name, text in texts)
    try:
        lines.encode(filling.encoding)
    except UnicodeEncodeError as error:
        problem = (
            f"{filling.path}:{entry.line}: left empty, since {filling.encoding} has no "
            f"{lines[error.start]!r}; msgconv converts a catalogue to UTF-8"
        )
        if decision.note is None:
            raise InputError(problem) from None
        filling.notes.append(problem)
        filling.counts.filled -= 1
        return []
    edits = [] if decision.texts == entry.targets else [(entry.targets_start, entry.end, lines)]
    edits += _without_lines(entry, "#|")  # The former source is that of a former translation.
    if decision.note is None:
        return [*edits, *_without_lines(entry, _NOTE), *_without_fuzzy_flag(entry)]
    # An escape in the source may spell a character that the encoding lacks.
    note = decision.note.encode(filling.encoding, "replace").decode(filling.encoding)
    return [_comment(entry, note, newline), *_fuzzy_flag(entry, newline), *edits]


def _described(entry: po_syntax.Entry, forms: PluralForms, language: str | None) -> Entry:
    # Even a fuzzy or partial translation may be a person's work.
    state: EntryState = "empty" if not any(entry.targets) else "draft" if entry.is_fuzzy else "done"
    lines = [text for _, text in entry.comments]
    comments = tuple(
        text[2:].strip() for text in lines if text.startswith(("# ", "#.", "#:", "#|"))
    )
    # `msgmerge --previous` marks the guess that it made from one of our drafts.
    is_stale = state == "draft" and all(
        any(one.startswith(start) for one in lines) for start in (_NOTE, "#|")
    )
    own = _forms(entry, forms, language)
    formats = tuple(one for one in entry.formats if not one.startswith("no-"))
    return Entry(own, state, entry.line, entry.context, comments, formats, is_stale)


def _forms(entry: po_syntax.Entry, forms: PluralForms, language: str | None) -> tuple[Form, ...]:
    if entry.plural is None:
        return (Form(entry.source, entry.targets[0]),)
    sources = [entry.plural] * forms.count
    # A singular without the number ("One file") cannot fill a form that also serves 21.
    has_same_signs = placeholder_signs(entry.source) == placeholder_signs(entry.plural)
    may_omit = not forms.singular_is_shared
    agrees = directives_agree(entry.source, entry.plural, entry.formats, may_omit)
    if forms.count > 1 and agrees and (has_same_signs or may_omit):
        sources[forms.singular] = entry.source
    targets = [*entry.targets, *[""] * forms.count]
    return tuple(map(Form, sources, targets, categories_of(forms, language)))


def _comment(entry: po_syntax.Entry, note: str, newline: str) -> TextEdit:
    """Writes the note as a translator's comment, the only kind that `msgmerge` keeps."""
    for start, text in entry.comments:
        if text.startswith(_NOTE):
            return start, start + len(text.rstrip("\r")), f"# {note}"
    return entry.comments_end, entry.comments_end, f"# {note}{newline}"


def _without_lines(entry: po_syntax.Entry, start: str) -> Iterator[TextEdit]:
    return ((at, at + len(text) + 1, "") for at, text in entry.comments if text.startswith(start))


def _without_fuzzy_flag(entry: po_syntax.Entry) -> Iterator[TextEdit]:
    for at, text in entry.comments:
        if text.startswith(("#,", "#!")) and po_syntax.FUZZY.search(text[2:]):
            others = [
                flag.strip() for flag in text[2:].split(",") if flag.strip() not in ("", "fuzzy")
            ]
            end = at + len(text.rstrip("\r"))
            yield (at + 2, end, f" {', '.join(others)}") if others else (at, at + len(text) + 1, "")


def _fuzzy_flag(entry: po_syntax.Entry, newline: str) -> Iterator[TextEdit]:
    """Adds `fuzzy` to the last line of flags, since `msgfmt` ignores any earlier lines."""
    if entry.flags < 0:
        yield entry.start, entry.start, f"#, fuzzy{newline}"
    elif not entry.ends_fuzzy:
        yield entry.flags, entry.flags, " fuzzy,"


def _completed(
    header: str, language: str | None, rule: str | None, charset: str, is_ascii: bool
) -> str:
    """The header with the fields set that a template leaves blank or the new translations need."""
    declared = (header_charset(header) or "").upper()
    is_template = "charset=CHARSET" in header
    if is_template or (not is_ascii and declared in ("", "ASCII", "US-ASCII")):
        header = _with_field(header, "Content-Type", f"text/plain; charset={charset}")
    has_room = is_template or find_field(header, "Language")
    if language and has_room and not header_field(header, "Language"):
        header = _with_field(header, "Language", language.replace("-", "_"))
    if rule and not header_forms(header):
        header = _with_field(header, "Plural-Forms", rule)
    return header


def _with_field(header: str, name: str, value: str) -> str:
    if field := find_field(header, name):
        return f"{header[: field.start()]}{name}: {value}{header[field.end() :]}"
    ended = header if header.endswith("\n") or not header else f"{header}\n"
    return f"{ended}{name}: {value}\n"
