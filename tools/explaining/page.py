"""A report as one HTML page. It is built as a tree, so no text can become markup."""

from importlib.resources import files
from xml.etree.ElementTree import Element, tostring

from hiero.tools.explaining.report import FeatureRow, Report

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def render_page(report: Report) -> str:
    head = _tag(
        "head",
        Element("meta", charset="utf-8"),
        Element("meta", {"http-equiv": "Content-Security-Policy", "content": _POLICY}),
        Element("meta", name="viewport", content="width=device-width, initial-scale=1"),
        _tag("title", f"hiero explain: {report.line}"),
        _tag("style", files("hiero.tools.explaining").joinpath("page.css").read_text("utf-8")),
    )
    body = _tag(
        "body",
        _tag("p", report.line, css="source", dir="auto"),
        _tag("h1", report.translation, dir="auto"),
        _tag("p", f"Score {report.score:.3f}"),
        _tag("p", f"Confidence {report.confidence:.3f}"),
    )
    if report.unknown:
        body.append(_tag("p", f"Unknown words: {' '.join(report.unknown)}"))
    if nearest := report.nearest:
        heading = _tag("h2", f"Nearest stored pair ({nearest.similarity:.0%} alike)")
        source = _tag("p", nearest.source, css="source", dir="auto")
        body.append(_tag("section", heading, source, _tag("p", nearest.target, dir="auto")))
    for title, shown, draw in (
        ("Warnings", report.warnings, _warnings),
        ("Derivation", report.rules, _derivation),
        ("Alignment", report.alignment, _alignment),
        ("Features", report.features, _features),
    ):
        if shown:
            body.append(_tag("section", _tag("h2", title), draw(report)))
    page = _tag("html", head, body, lang="en")
    return "<!DOCTYPE html>\n" + tostring(page, encoding="unicode", method="html")


def _warnings(report: Report) -> Element:
    rows = (_tag("tr", *(_tag("td", text, dir="auto") for text in one)) for one in report.warnings)
    return _tag("table", _header("Warning", "In the source", "In the translation"), *rows)


def _derivation(report: Report) -> Element:
    table = _tag("table", _header("Rule's source", "Rule's target", "Words under it"))
    for rule in report.rules:
        source = _tag("td", rule.source)
        source.set("style", f"padding-left: {0.6 + 1.2 * rule.depth:.1f}em")
        table.append(
            _tag("tr", source, _tag("td", rule.target), _tag("td", rule.covers, css="source"))
        )
    return table


def _alignment(report: Report) -> Element:
    labels = (_tag("th", _tag("span", word), scope="col") for word in report.source)
    table = _tag("table", _tag("tr", _tag("td"), *labels), css="grid")
    links = set(report.alignment)
    for row, target in enumerate(report.target):
        cells = (
            _tag("td", "●", css="link") if (column, row) in links else _tag("td")
            for column in range(len(report.source))
        )
        table.append(_tag("tr", _tag("th", target, scope="row"), *cells))
    return table


def _features(report: Report) -> Element:
    header = _header("Feature", "Value", "Weight", "Product", "Share", "")
    return _tag("table", header, *map(_feature_row, report.features), css="numbers")


def _feature_row(feature: FeatureRow) -> Element:
    bar = _tag("div", css="gain" if feature.contribution > 0 else "cost")
    bar.set("style", f"width: {feature.share:.1%}")
    numbers = (f"{number:.3f}" for number in (feature.value, feature.weight, feature.contribution))
    cells = (_tag("td", text) for text in (feature.name, *numbers, f"{feature.share:.0%}"))
    return _tag("tr", *cells, _tag("td", bar, css="bar"))


def _header(*titles: str) -> Element:
    return _tag("tr", *(_tag("th", title, scope="col") for title in titles))


def _tag(name: str, *content: Element | str, css: str = "", **attributes: str) -> Element:
    """Makes an element from text and children. `css` names a class in page.css."""
    element = Element(name, {"class": css, **attributes} if css else attributes)
    element.text = "".join(item for item in content if isinstance(item, str))
    element.extend([item for item in content if isinstance(item, Element)])
    return element
