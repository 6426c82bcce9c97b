"""Saves rows of cells as spreadsheets and editors do. All numbers in these tests are made up."""

import csv
import datetime
import io

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

import wattclock


def as_text(rows, delimiter=",", number=repr):
    lines = io.StringIO()
    csv.writer(lines, delimiter=delimiter, lineterminator="\n").writerows(
        [number(cell) if isinstance(cell, float) else cell for cell in row] for row in rows
    )
    return lines.getvalue()


def save_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(path)


def save_xls(path, sheets):
    book, date_style = xlwt.Workbook(), xlwt.easyxf(num_format_str="MMM-YY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell, *[date_style] * isinstance(cell, datetime.date))
    book.save(path)


def save_ods(path, sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row:
                if isinstance(cell, datetime.date):
                    line.addElement(table.TableCell(valuetype="date", datevalue=cell.isoformat()))
                elif isinstance(cell, str):
                    line.addElement(element := table.TableCell(valuetype="string"))
                    element.addElement(text.P(text=cell))
                else:
                    line.addElement(table.TableCell(valuetype="float", value=cell))
    book.save(path)


WORKBOOKS = {"xlsx": save_xlsx, "xls": save_xls, "ods": save_ods}


@pytest.fixture
def read(tmp_path):
    """Reads text, bytes, or rows that it saves as a workbook of some `kind`."""

    def read(content, kind="csv", **options):
        path = tmp_path / f"t.{kind}"
        if kind in WORKBOOKS:
            WORKBOOKS[kind](path, content if isinstance(content, dict) else {"One": content})
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return wattclock.table(path, **options)

    return read
