"""What a check found, as data and as text. The JSON report is these records, field for field."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field

PASSED, FAILED, NOT_IMPLEMENTED = "passed", "failed", "not implemented"


@dataclass(frozen=True)
class Finding:
    """A likely cause of a failure, or a note. `kind` is a fixed word for programs to test."""

    kind: str
    message: str


@dataclass
class MethodReport:
    """One method at one sign of cfl. What could not be measured is None."""

    method: str
    sign: int
    status: str = FAILED
    difference: float | None = None
    order: float | None = None
    stability_limit: float | None = None
    interior_stability_limit: float | None = None
    causes: list[Finding] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)


@dataclass
class FileReport:
    file: str
    passed: bool = False
    error: str | None = None
    methods: list[MethodReport] = field(default_factory=list)


def as_text(report: FileReport) -> str:
    lines = [report.file]
    if report.methods:
        lines.append(_row("method", "cfl", "result", "difference", "order", "stable up to"))
        for pair in zip(report.methods[::2], report.methods[1::2], strict=True):
            lines += _method_lines(*pair)
    if report.error:
        lines.append(textwrap.indent(report.error, "  "))
    lines.append(_verdict(report))
    return printable("\n".join(lines))


def printable(text: str) -> str:
    """File names and a student's output may hold control characters. Show them as escapes."""
    return "".join(c if c.isprintable() or c in "\n\t" else ascii(c)[1:-1] for c in text)


def _method_lines(right: MethodReport, left: MethodReport) -> Iterator[str]:
    if right.status == NOT_IMPLEMENTED:
        yield _row(right.method, "", NOT_IMPLEMENTED)
        yield from _findings("note", right.notes)
        return
    for report in (right, left):
        limit = _number(report.stability_limit, ".2f")
        if report.stability_limit != report.interior_stability_limit:
            limit += f" (interior {_number(report.interior_stability_limit, '.2f')})"
        yield _row(
            report.method,
            "> 0" if report.sign > 0 else "< 0",
            report.status if report.status == PASSED else report.status.upper(),
            _number(report.difference, ".1e"),
            _number(report.order, ".2f"),
            limit,
        )
        if report is left or (right.causes, right.notes) != (left.causes, left.notes):
            yield from _findings("cause", report.causes)  # once, if both signs have the same
            yield from _findings("note", report.notes)


def _row(*cells: str) -> str:
    widths = (15, 5, 8, 12, 7, 0)
    return "  " + "".join(map(str.ljust, cells, widths)).rstrip()


def _number(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


def _findings(label: str, findings: list[Finding]) -> Iterator[str]:
    for finding in findings:
        for index, line in enumerate(f"{label}: {finding.message}".split("\n")):
            yield textwrap.fill(
                line,
                width=96,
                initial_indent=" " * (8 if index else 6),
                subsequent_indent=" " * 8,
                break_long_words=False,
                break_on_hyphens=False,
            )


def _verdict(report: FileReport) -> str:
    tried = {entry.method for entry in report.methods if entry.status != NOT_IMPLEMENTED}
    failed = {entry.method for entry in report.methods if entry.status == FAILED}
    if not tried:
        return "FAILED"
    missing = len(report.methods) // 2 - len(tried)
    counts = f"{len(tried - failed)} right, {len(failed)} wrong, {missing} not implemented"
    return f"{'PASSED' if report.passed else 'FAILED'}: {counts}"
