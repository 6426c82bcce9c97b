"""Tables as people and spreadsheets lay them out."""

import datetime
import random

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import wattclock
from scenarios import grid
from scenarios.errors import InputError
from scenarios.seat_tokens import read_tokens, write_tokens
from scenarios.tables import Table, write_table
from tests.scenarios.saving import WORKBOOKS, as_text

CLEAN = "month,a,b\n2005-12,1.5,2000\n2006-01,-3.25,4\n"
VALUES = [[1.5, 2000], [-3.25, 4]]
LONG = "month,scenario,value\n2005-12,1,1.5\n2005-12,2,2000\n2006-01,1,-3.25\n2006-01,2,4\n"
ACROSS = "scenario,2005-12,2006-01\ns1,1.5,-3.25\ns2,2000,4\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("month", "mês").encode("cp1252"),
        CLEAN.replace("-3", "\xa0\u22123"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", ",\t"),
        CLEAN.partition("\n")[2],
        "sep=;\n" + CLEAN.replace(",", ";"),
        '\nmonth, a ,"b; c",,\n\n2005-12-01, "1,5" ,2e3,,\n2006/1,"-3,25",4\n,,,\n',
        "Sudeste;1;2\nDec;1.5;2000\nJANUARY;-3.25;4",
        "mes;a;b\ndez;R$ 1,50;R$ 2.000,00\nene;-R$ 3,25;R$ 4,00",
        'm,a,b\nDec-05,$1.50,"$2,000.00"\nJan-06,($3.25),$4.00',
        "m;a;b\n12/2005;1,5;2 000\n01/2006;-3,25;4",
        "m;a;b\n12/2005;1,5;2.000\n01/2006;-3,25;4",
        "month,a,b\n12,1.5,2000\n1,-3.25,4",
        "stage,a,b\n1,1.5,2000\n2,-3.25,4",
        "Ano;Mês;a;b\n2005;12;1,5;2000\n2006;1;-3,25;4",
        ",month,a,b\n0,2005-12,1.5,2000\n1,2006-01,-3.25,4",
        "month,a,b\n2006-01,-3.25,4\n2005-12,1.5,2000",
        "Prices; made up, of course\nMade on,2026-12-21\n\n" + CLEAN + "Source: us, again\n",
        "month,a,b\n,R$/MWh,R$/MWh\n2005-12,1.5,2000\n2006-01,-3.25,4",
        "month,hours,a,b,Média,P95\n2005-12,744,1.5,2000,9,9\n2006-01,744,-3.25,4,9,9\nTotal,1,1,1,1,1",
        "month,a,,b\n2005-12,1.5,,2000\n2006-01,-3.25,,4",
        ACROSS,
        ACROSS + "Mean,1,1\nMade up by us\n",
        "dez/05;jan/06\n1,5;-3,25\n2000;4",
        ",2005,2006\nserie,Dec,Jan,Total\n1,1.5,-3.25,0\n2,2000,4,0",
        LONG,
        LONG.partition("\n")[2],
        LONG.replace("scenario,value", "draw,PLD"),
        "cenário;ano;mês;PLD\nb;2005;12;1,5\na;2006;1;4\na;2005;12;2000\nb;2006;1;-3,25",
    ],
)
def test_a_table_as_people_save_it(read, content):
    table = read(content, start="2005-12")
    assert (table.months, table.values.tolist()) == (["2005-12", "2006-01"], VALUES)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("2000", ""), r"line 2, column 3 \(2005-12, b\): the cell is empty; fill"),
        (CLEAN.replace("1.5", "n/a"), r"line 2, column 2 \(2005-12, a\): 'n/a' is not a number"),
        *(
            (CLEAN.replace("1.5", bad), "is not a number")
            for bad in ("nan", "inf", "1_0", "5%", "-")
        ),
        (CLEAN.replace("1.5,2000", "x,y"), "line 2, column 2 .*'x' is not a number"),
        (CLEAN.replace(",-3.25,4", ""), "line 3, column 2 .*the cell is empty"),
        (CLEAN.replace("1.5", "1e13"), "over the limit"),
        (CLEAN.replace("1.5", "1,5"), "line 2 has 4 cells, but line 1 has 3"),
        (CLEAN.replace("2006-01", "2006-02"), "line 3, column 1: 2006-01 is missing"),
        (CLEAN.replace("2006-01", "2005-12"), "line 3, column 1: 2005-12 comes 2 times"),
        (CLEAN.replace("2005-12", "2005-13"), "line 2, column 1: '2005-13' is not a month"),
        (CLEAN.replace("2006-01", "Jnu-06"), "line 3, column 1: 'Jnu-06' is not a month"),
        (CLEAN.replace("2006-01", ""), "line 3, column 1: '' is not a month"),
        ("month,a,b\nDzember,1,2\n2006-01,3,4", "line 2, column 1: 'Dzember' is not a month"),
        ("month,low,mean,high\n2005-12,1,2,3", "'mean' stands among the scenarios"),
        ("month,1,2,1,2\n2005-12,1,2,3,4", "scenario '1' comes more than once"),
        (",m,a\n,2005-11,1\n,2005-12,1\n2006-01,2", "line 4, column 1: this month is out of line"),
        ("s,2005-12,2006-01\ns1,1,2\ns1,1,2", "scenario 's1' comes more than once"),
        ("a,month,b\n7.5,2005-12,1", "has numbers before the months"),
        ("m;a\nJan;1", "'Jan' has no year.* --start 2025-01"),
        ("m;a\n01-Jan;1\n01-Feb;2", "has no year"),
        ("m;a\n2005-01;1.234", "1.234 could have decimals or thousands.* --decimal . or ,"),
        ('m,a\n2005-01,"1,234"', "could have decimals or thousands"),
        ("m;a;b\n2005-01;1.5;5,5", "'5,5' has another decimal mark"),
        ("m;a;b\n2005-01;1,5;12.34,5", "is not a number"),
        ("m;a\n03/04/2025;1", "its day or its month first.* --dates day-first or month-first"),
        ("m;a\n03/04/2025;1\n03/05/2025;1", "its day or its month first"),
        ("MW,1,2,3\n1,5,6,7\n2,5,6,7", "months or scenarios.* --months-in rows or columns"),
        ("x,1,2\njanvier,5,6\nfévrier,5,6", "--months-in"),
        ("x,a,b\nfoo,5,6", "'foo' is not a month, and no other"),
        (ACROSS.replace("2000,4", ","), "line 3, column 2 .*the cell is empty"),
        (ACROSS.replace("2005-12", "Dezz-05"), "line 1, column 2: 'Dezz-05' is not a month"),
        (ACROSS.replace("2006-01", "Jnu"), "line 1, column 3: 'Jnu' is not a month"),
        ("s,prob,2005-12,2006-01\na,0.5,1,2", "probabilities"),
        (LONG.replace("2006-01,2,4\n", ""), "has no row for 2006-01, scenario 2"),
        (LONG.replace("2006-01,2", "2006-01,1"), "line 5: 2006-01, scenario 1 has come before"),
        ("month,scenario,SE,S\n2005-01,1,5,6", r"columns of values \(SE, S\).* --agent SE"),
        ("region,month,a\nSE,2005-01,5\nS,2005-01,6", r"several agents \(SE, S\)"),
        ("", "is empty"),
        (b"PK\x03\x04", "cannot be read as a workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be read as a workbook"),
        (CLEAN.replace("month", "месяц").encode("cp1251"), "save it as UTF-8"),
        (CLEAN.replace("month", "mês").encode() + b"\xe9", "save it as UTF-8"),
        (b"ab\x00\x81", "is not text"),
    ],
)
def test_a_fault_names_the_file_the_cell_and_the_remedy(read, content, message):
    with pytest.raises(InputError, match=rf"t\.csv: .*{message}"):
        read(content)


@pytest.mark.parametrize(
    ("content", "options", "months", "values"),
    [
        ("m;a\n2005-01;1.234", {"decimal": ","}, ["2005-01"], [[1234]]),
        ("m;a\n2005-01;1,234", {"decimal": ","}, ["2005-01"], [[1.234]]),
        ("m;a\n03/04/2025;1", {"dates": "day-first"}, ["2025-04"], [[1]]),
        ("m;a\n03/04/2025;1", {"dates": "month-first"}, ["2025-03"], [[1]]),
        (
            "MW,1,2\n1,5,6",
            {"months_in": "columns", "start": "2025-07"},
            ["2025-07", "2025-08"],
            [[5], [6]],
        ),
        ("MW,1,2\n1,5,6", {"months_in": "rows", "start": "2025-07"}, ["2025-07"], [[5, 6]]),
        ("month,scenario,SE,S\n2005-01,1,5,6", {"agent": "s"}, ["2005-01"], [[6]]),
        ("region,month,a\nSE,2005-01,5\nS,2005-01,6", {"agent": "S"}, ["2005-01"], [[6]]),
        ("m,min,mean,max\n2005-01,1,2,3", {}, ["2005-01"], [[1, 2, 3]]),
        ("m,p1,p2,p95\n2005-01,1,2,3", {}, ["2005-01"], [[1, 2, 3]]),
        (CLEAN, {"first": "2006-01", "scenarios": "2-2"}, ["2006-01"], [[4]]),
        (CLEAN, {"last": "2005-12", "scenarios": 1}, ["2005-12"], [[1.5]]),
        (CLEAN, {"scale": 2, "floor": 0, "cap": 100}, ["2005-12", "2006-01"], [[3, 100], [0, 8]]),
        ("m,a\n2024-02,696\n2024-03,1488", {"unit": "MWh"}, ["2024-02", "2024-03"], [[1], [2]]),
    ],
)
def test_options_settle_doubts_select_and_convert(read, content, options, months, values):
    table = read(content, **options)
    assert (table.months, table.values.tolist()) == (months, values)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": "2006-01"}, "begins at 2005-12, but start is 2006-01.* --first 2006-01"),
        ({"first": "2007-01"}, "its first month cannot be 2007-01"),
        ({"scenarios": 3}, "has no scenario 3"),
        ({"scenarios": "2-1"}, "must be how many to keep"),
        ({"floor": 2, "cap": 1}, "must not be above cap"),
        ({"agent": "SE"}, "names no agents"),
        ({"sheet": "One"}, "is text, so it has no sheet"),
        ({"flor": 1}, "did you mean 'floor'"),
    ],
)
def test_options_must_agree_with_the_table(read, options, message):
    with pytest.raises(InputError, match=message):
        read(CLEAN, **options)


NAMES = [
    "January February March April May June July August September October November December",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
]


def month_styles(draw):
    names = draw.choice(NAMES).split()
    return [
        *(
            f"{{:{form}}}".format
            for form in ("%Y-%m", "%m/%Y", "%Y%m", "%d/%m/%Y", "%m/%d/%y", "%m/%y")
        ),
        "{:%Y-%m-%d 00:00:00}".format,
        lambda day: day,
        lambda day: str((day - datetime.date(1899, 12, 30)).days),
        lambda day: f"{names[day.month - 1][:3]}./{day:%y}",
        lambda day: f"{names[day.month - 1].upper()} de {day.year}",
        lambda day: names[day.month - 1],
    ]


def random_file(draw):
    """Its rows, the cells that hold values, its first month and its values."""
    first, months, scenarios = (
        draw.randrange(24120, 24400),
        draw.choice([3, 12, 14]),
        draw.choice([1, 2, 13]),
    )
    values = np.array(
        [[round(draw.uniform(-500, 50_000), 2) for _ in range(scenarios)] for _ in range(months)]
    )
    spell, name = (
        draw.choice(month_styles(draw)),
        draw.choice([str, "s{}".format, "Cenário {}".format]),
    )
    labels = [spell(datetime.date(m // 12, m % 12 + 1, 1)) for m in range(first, first + months)]
    names = [name(n + 1) for n in range(scenarios)]
    rows = draw.choice(
        [
            [
                [draw.choice(["month", "", "SE"]), *names],
                *([m, *row] for m, row in zip(labels, values.tolist(), strict=True)),
            ],
            [
                [draw.choice(["scenario", ""]), *labels],
                *([s, *row] for s, row in zip(names, values.T.tolist(), strict=True)),
            ],
            [
                ["mês", "série", "valor"],
                *(
                    [m, s, v]
                    for m, row in zip(labels, values.tolist(), strict=True)
                    for s, v in zip(names, row, strict=True)
                ),
            ],
        ]
    )
    if draw.random() < 0.3:
        rows.insert(draw.randrange(len(rows)), [])
    titles = draw.choice(
        [[], [["Preços; R$/MWh, made up"], []], [["Study", "made up"], ["Made on", "2026-12-21"]]]
    )
    rows = (
        [*titles, *rows]
        if len(rows[-1]) > 4 or len(titles[:1]) == len(titles[0] if titles else [])
        else rows
    )
    margin = [""] * draw.choice([0, 0, 1])
    return [[*margin, *row] for row in rows], f"{first // 12}-{first % 12 + 1:02}", values


def saved(draw, rows):
    if draw.random() < 0.25:
        return rows, draw.choice(list(WORKBOOKS))
    grouped = "{:,.2f}".format
    number = draw.choice([repr, grouped, lambda x: grouped(x).translate(str.maketrans(",.", ".,"))])
    text = as_text(rows, draw.choice(",;\t"), number).replace("\n", draw.choice(["\n", "\r\n"]))
    return text.encode(draw.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])), "csv"


@given(st.integers(0, 2**32))
@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_any_layout_in_any_form_gives_the_same_values_and_any_damage_is_refused(read, seed):
    draw = random.Random(seed)
    rows, start, values = random_file(draw)
    table = read(*saved(draw, rows), start=start)
    assert (table.months[0], table.values.tolist()) == (start, values.tolist())

    row, column = draw.choice(
        [(row, n) for row in rows for n, cell in enumerate(row) if isinstance(cell, float)]
    )
    row[column] = draw.choice(["", "n/a", "#REF!"])
    with pytest.raises(InputError):
        read(*saved(draw, rows), start=start)


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_workbook_names_its_sheets_and_cells(read, kind):
    rows = [["month", "a"], [datetime.date(2005, 12, 1), 1.234]]
    assert read({"Empty": [], "SE": rows}, kind).values.tolist() == [[1.234]]
    sheets = {"SE": rows, "S": [*rows, ["2006-01", "n/a"]]}
    with pytest.raises(InputError, match=r"several sheets \(SE, S\).* --sheet SE"):
        read(sheets, kind)
    with pytest.raises(InputError, match=r"sheet 'S': cell B3 \(2006-01, a\): 'n/a'"):
        read(sheets, kind, sheet="S")
    pasted = [[line] for line in CLEAN.replace(",", ";").splitlines()]
    assert read(pasted, kind).values.tolist() == VALUES


def test_vast_files_are_refused_unread(read, tmp_path):
    with (tmp_path / "t.csv").open("wb") as file:
        file.truncate(grid.GRID_BYTES + 1)
    with pytest.raises(InputError, match="over the limit of 256 MiB"):
        wattclock.table(tmp_path / "t.csv")
    with pytest.raises(InputError, match="over the limit of 10,000,000 cells"):
        read("month" + "," * 10_000_001)
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="row 1,048,576 and column 16,384"):
        wattclock.table(tmp_path / "far.xlsx")


@given(st.lists(st.floats(-1e12, 1e12), min_size=2, max_size=2), st.booleans())
def test_a_written_table_reads_back_exactly(tmp_path_factory, numbers, decimal_comma):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    write_table(Table("t", 2005 * 12, np.array([numbers])), path, decimal_comma)
    assert wattclock.table(path, decimal="," if decimal_comma else None).values.tolist() == [
        numbers
    ]


def test_names_stay_text_in_a_spreadsheet_and_come_back_whole(tmp_path):
    tokens = {name: f"t{n}" for n, name in enumerate(["=1+1", "'=x", "-a", 'a,"b";c', "São", "'q"])}
    for decimal_comma, delimiter in ((False, ","), (True, ";")):
        write_tokens(tmp_path / "seats.csv", tokens, lambda seat, token: "link", decimal_comma)
        text = (tmp_path / "seats.csv").read_text("utf-8")
        assert text.startswith("\ufeffbidder") and f"\n'=1+1{delimiter}" in text
        assert read_tokens(tmp_path / "seats.csv") == tokens
