"""A spot market's study as a page, and as CSV files."""

from collections.abc import Callable
from pathlib import Path

from scenarios.files import make_folder
from scenarios.sheets import csv_lines, write_csv
from wattclock.reports import plots
from wattclock.reports.templates import write_page
from wattclock.studies.parts import PAGE
from wattclock.studies.spot import sections
from wattclock.studies.spot.draws import Uncertainty
from wattclock.studies.spot.findings import Findings, Risk
from wattclock.sweeps.rows import Row
from wattclock.sweeps.run import Run


def _row(run: Run) -> Row:
    return {"status": run.status, "rounds": run.rounds, "reason": run.reason, **run.figures}


def _periods(found: Findings) -> list[Row]:
    return [
        {"case": name, "period": period.name, "price": period.price}
        | {f"share_{seat}": share for seat, share in period.shares.items()}
        for name, run in found.conducts.items()
        for period in found.periods(run)
    ]


def _scenarios(found: Findings) -> list[Row]:
    pairs = enumerate(zip(found.drawn, found.runs, strict=True), 1)
    return [{"scenario": number, **drawn, **_row(run)} for number, (drawn, run) in pairs]


FILES: dict[str, Callable[[Findings], list[Row]]] = {
    "cases.csv": lambda found: [{"case": name, **_row(r)} for name, r in found.conducts.items()],
    "periods.csv": _periods,
    "scenarios.csv": _scenarios,
    "risk.csv": lambda found: list(map(Risk._asdict, found.risks())),
}


def write_study(out: Path, found: Findings, doubt: Uncertainty, decimal_comma: bool) -> Path:
    with plots.styled():
        parts = [sections.cases_section(found)]
        parts += [sections.risk_section(found, doubt)] if found.runs else []
    make_folder(out)
    page = {"kind": "Market study", "title": found.case.name, "lead": sections.LEAD}
    write_page(out / PAGE, "study.html", private=False, sections=parts, **page)
    for name, rows_of in FILES.items():
        if rows := rows_of(found):
            columns = list(dict.fromkeys(column for row in rows for column in row))
            cells = ([row.get(column) for column in columns] for row in rows)
            write_csv(out / name, csv_lines(columns, cells, decimal_comma))
        else:
            (out / name).unlink(missing_ok=True)  # an earlier study's
    return out / PAGE
