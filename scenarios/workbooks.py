"""One sheet of an xlsx, xls or ods file."""

import datetime
import io
import re
import unicodedata
import zipfile
from pathlib import Path

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from scenarios.errors import Doubt, InputError, listed, suggest
from scenarios.text import MIB

UNPACKED_BYTES = 512 * MIB

_XLSX_CELL = re.compile(rb'c r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
_ODS_STEP = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[ />])([^>]*)>")
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,18})"')


def read_worksheet(
    path: Path, data: bytes, wanted: str | None, most_cells: int
) -> tuple[str, list[list[str | float]]]:
    """Its name for messages, and its rows from A1 on."""
    try:
        if data.startswith(b"PK"):
            _check_unpacked(path, data, most_cells)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheet = book.get_sheet_by_name(_choose(path, book, wanted))
        last_row, last_column = sheet.end or (0, 0)
        _check_extent(path, last_row + 1, last_column + 1, most_cells)
        rows = sheet.to_python(skip_empty_area=False)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in its Rust is no Exception
        raise InputError(
            f"{path}: cannot be read as a workbook ({str(error)[:100]}); open it, and save it "
            "as xlsx with no password, or as CSV"
        ) from None
    cells = [[cell if type(cell) is float else _cell(cell) for cell in row] for row in rows]
    return f"{path}, sheet {sheet.name!r}", cells


def _choose(path: Path, book: CalamineWorkbook, wanted: str | None) -> str:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if wanted is not None:
        if wanted not in names:
            raise InputError(f"{path}: has no sheet {wanted!r}; {suggest(wanted, names)}")
        return wanted
    shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    used = [name for name in shown if book.get_sheet_by_name(name).height] if shown[1:] else shown
    if len(used) > 1:
        raise Doubt(
            f"{path}: has several sheets ({listed(used, 12)}); choose one", "sheet", used[0]
        )
    return (used or names)[0]


def _cell(cell: object) -> str | float:
    if isinstance(cell, datetime.date):
        return f"{cell:%Y-%m-%d}"
    if type(cell) is int:
        return float(cell)
    return unicodedata.normalize("NFC", str(cell).replace("\xa0", " "))


def _check_unpacked(path: Path, data: bytes, most_cells: int) -> None:
    """The library makes room for a whole rectangle, so one far cell could take all memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > UNPACKED_BYTES:
            raise InputError(f"{path}: unpacks to over the limit of {UNPACKED_BYTES // MIB} MiB")
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                _check_extent(path, *_xlsx_extent(archive.read(name)), most_cells)
            elif name == "content.xml":
                _check_extent(path, *_ods_extent(archive.read(name)), most_cells)


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    letters, last_row = set(), b"0"
    for cell in _XLSX_CELL.finditer(xml):  # they come row by row
        letters.add(cell[1])
        last_row = cell[2]
    widths = (sum((b - 64) * 26**n for n, b in enumerate(name[::-1])) for name in letters)
    return int(last_row), max(widths, default=0)


def _ods_extent(xml: bytes) -> tuple[int, int]:
    row = column = height = width = 0
    for step in _ODS_STEP.finditer(xml):
        repeat = int(found[1]) if (found := _ODS_REPEAT.search(step[2])) else 1
        if step[1] == b"table":
            row = 0
        elif step[1] == b"table-row":
            row, column = row + repeat, 0
        else:
            column += repeat
            if b"value-type" in step[2]:
                height, width = max(height, row), max(width, column)
    return height, width


def _check_extent(path: Path, height: int, width: int, most_cells: int) -> None:
    if height * width > most_cells:
        raise InputError(
            f"{path}: a sheet reaches to row {height:,} and column {width:,}, over the limit of "
            f"{most_cells:,} cells; delete any stray cell, or save the table alone"
        )
