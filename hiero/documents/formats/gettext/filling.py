"""Filling the untranslated messages of a PO or POT file, and flagging them as fuzzy."""

import re
from collections.abc import Iterator

from hiero.documents.drafts import review_note
from hiero.documents.filling import Filling, line_end
from hiero.documents.formats.gettext import po_syntax
from hiero.documents.formats.gettext.directives import with_own_directives
from hiero.documents.formats.gettext.messages import (
    find_field,
    header_charset,
    header_field,
    header_languages,
)
from hiero.documents.formats.gettext.pairs import language_in_path
from hiero.documents.formats.gettext.plurals import (
    PluralForms,
    fitting_forms,
    header_forms,
    language_forms,
)
from hiero.documents.formats.gettext.strings import quote
from hiero.edits import spliced

Edit = tuple[int, int, str]

_PLACEHOLDER_SIGN = re.compile(r"[%{$]")


def fill_catalogue(text: str, filling: Filling) -> str:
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

    edits: list[Edit] = []
    has_plurals = False
    for entry in entries:
        if not entry.source:
            continue
        if any(entry.targets):  # Even a fuzzy or partial translation may be a person's work.
            filling.kept += 1
        elif filled := _entry_edits(entry, forms, filling, newline):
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
    entry: po_syntax.Entry, forms: PluralForms, filling: Filling, newline: str
) -> list[Edit]:
    """The edits that fill an entry. There are none if its translation is too weak, or if the
    file's encoding cannot hold it."""
    sources = _sources(entry, forms)
    distinct = dict.fromkeys(sources.values())
    drafts = {one: filling.translate_message(one, entry.context) for one in distinct}
    own = entry.source, entry.plural or ""
    texts = {one: with_own_directives(drafts[one].text, own, entry.formats) for one in drafts}
    lines = newline.join(f"{name} {quote(texts[one], newline)}" for name, one in sources.items())
    try:
        lines.encode(filling.encoding)
    except UnicodeEncodeError as error:
        filling.notes.append(
            f"{filling.path}:{entry.line}: left empty, since {filling.encoding} has no "
            f"{lines[error.start]!r}; msgconv converts a catalogue to UTF-8"
        )
        return []
    if not filling.admits(drafts.values()):
        return []
    # An escape in the source may spell a character that the encoding lacks.
    note = review_note([*drafts.values()]).encode(filling.encoding, "replace")
    return [
        _comment(entry, note.decode(filling.encoding), newline),
        *_fuzzy_flag(entry, newline),
        (entry.targets_start, entry.end, lines),
    ]


def _sources(entry: po_syntax.Entry, forms: PluralForms) -> dict[str, str]:
    """The text to translate for each of an entry's `msgstr` keywords."""
    if entry.plural is None:
        return {"msgstr": entry.source}
    sources = {f"msgstr[{form}]": entry.plural for form in range(forms.count)}
    # A singular without the number ("One file") cannot fill a form that also serves 21.
    signs = [sorted(_PLACEHOLDER_SIGN.findall(one)) for one in (entry.source, entry.plural)]
    if forms.count > 1 and (signs[0] == signs[1] or not forms.singular_is_shared):
        sources[f"msgstr[{forms.singular}]"] = entry.source
    return sources


def _comment(entry: po_syntax.Entry, note: str, newline: str) -> Edit:
    """Writes the note as a translator's comment, the only kind that `msgmerge` keeps."""
    if entry.note:
        return *entry.note, f"# {note}"
    return entry.comments_end, entry.comments_end, f"# {note}{newline}"


def _fuzzy_flag(entry: po_syntax.Entry, newline: str) -> Iterator[Edit]:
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
