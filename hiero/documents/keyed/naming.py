"""How apps put a language into the path of a file: `values-pl/`, `pl.lproj/`, `app_pl.arb`."""

import re
from pathlib import Path

from hiero.corpus.languages import distance, is_language, standard_tag

_CODE = r"(?P<code>[a-z]{2,3}(?:[-_](?:[A-Z][a-z]{3}|[A-Z]{2}|[0-9]{3}))*)"
_IN_FOLDER = re.compile(rf"{_CODE}(?:\.lproj)?")
_IN_NAME = re.compile(rf"(?:.*?[._-])??{_CODE}\.\w+")
_BUNDLE = re.compile(r"(?i).*(?:messages?|strings|labels|bundle|resources|texts?|i18n)\.properties")
_FOLDERS_LOOKED_AT = 3


def translation_place(path: Path, source: str, target: str) -> Path | None:
    """Where the translation of a file belongs. None unless its path shows that it is a source."""
    return _with_other_language(path, source, target) or _of_default_bundle(path, target)


def _with_other_language(path: Path, source: str, target: str) -> Path | None:
    parts = list(path.parts)
    tag = standard_tag(target).split("-")
    is_underscored = path.suffix in (".arb", ".properties") or "_locales" in parts
    code = ("_" if is_underscored else "-").join(tag)
    for at in range(len(parts) - 1, max(len(parts) - 2 - _FOLDERS_LOOKED_AT, -1), -1):
        part = parts[at]
        found = (_IN_NAME if at == len(parts) - 1 else _IN_FOLDER).fullmatch(part)
        if found and distance(source, found["code"]) is not None:
            parts[at] = part[: found.start("code")] + code + part[found.end("code") :]
        elif part == "values" and path.suffix == ".xml":
            parts[at] = _android_folder(tag)
        elif part == "Base.lproj":
            parts[at] = f"{code}.lproj"
        else:
            continue
        return Path(*parts)
    return None


def _of_default_bundle(path: Path, target: str) -> Path | None:
    """Java's default bundle, such as `messages.properties`, names no language."""
    if path.suffix != ".properties":
        return None
    siblings = (one.name for one in path.parent.glob("*_*.properties"))
    stem = f"{path.stem}_"
    codes = (
        one.removeprefix(stem).removesuffix(path.suffix) for one in siblings if one.startswith(stem)
    )
    is_bundle = _BUNDLE.fullmatch(path.name) or any(map(is_language, codes))
    if not is_bundle:
        return None
    return path.with_stem(stem + target.replace("-", "_"))


def _android_folder(tag: list[str]) -> str:
    if all(len(one) == 2 for one in tag):
        return "-r".join([f"values-{tag[0]}", *tag[1:]])
    return f"values-b+{'+'.join(tag)}"
