"""A report as plain text."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from hiero.tools.explaining.report import Report

_BAR_WIDTH = 20


def format_report(report: Report) -> str:
    summary = [("Source", report.line), ("Translation", report.translation)]
    summary += [("Score", f"{report.score:.3f}"), ("Confidence", f"{report.confidence:.3f}")]
    if report.unknown:
        summary.append(("Unknown", " ".join(report.unknown)))
    sections = {
        "Warnings": list(
            _columns([(one.code, one.source, "->", one.target) for one in report.warnings])
        ),
        "Derivation": [
            f"{'  ' * rule.depth}{rule.source}  ->  {rule.target}" for rule in report.rules
        ],
        "Alignment": list(_columns(_alignment_rows(report))),
        "Features": list(_columns(_feature_rows(report), numeric=range(1, 5))),
    }
    if nearest := report.nearest:
        title = f"Nearest stored pair ({nearest.similarity:.0%} alike)"
        sections = {title: [nearest.source, nearest.target], **sections}
    lines = list(_columns(summary))
    for title, body in sections.items():
        if body:
            lines += ["", title, *(f"  {line}" for line in body)]
    return "\n".join(lines)


def _alignment_rows(report: Report) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for position, word in enumerate(report.target):
        linked = [report.source[s] for s, t in report.alignment if t == position]
        rows.append((word, "<-", " ".join(linked)) if linked else (word, "", ""))
    return rows


def _feature_rows(report: Report) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [
        (
            feature.name,
            *(f"{number:.3f}" for number in (feature.value, feature.weight, feature.contribution)),
            f"{feature.share:.0%}",
            ("+" if feature.contribution > 0 else "-") * round(feature.share * _BAR_WIDTH),
        )
        for feature in report.features
    ]
    return [("", "value", "weight", "product", "share", ""), *rows] if rows else []


def _columns(rows: Sequence[Sequence[str]], numeric: Sequence[int] = ()) -> Iterator[str]:
    """Aligns the rows in columns, by terminal cells, of which a Japanese character takes two."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = []
        for index, (cell, width) in enumerate(zip(row, widths, strict=True)):
            padding = " " * (width - cell_len(cell))
            cells.append(padding + cell if index in numeric else cell + padding)
        yield "  ".join(cells).rstrip(" ")
