import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios import sheets
from scenarios.errors import InputError
from scenarios.months import month_name
from scenarios.seat_tokens import read_tokens, write_tokens
from scenarios.tables import Table, read_table, write_table

CLEAN = "month,a,b\n2005-12,1.5,2000\n2006-01,-3.25,4\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "t.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **options)

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("month", "mês").encode("cp1252"),
        CLEAN.replace(",", ";"),
        CLEAN.replace("-3", "\xa0\u22123"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        '\nmonth, a ,"b; c",,\n\n2005-12-01, "1,5" ,2e3,,\n2006/1,"-3,25",4\n,,,\n',
        "Sudeste;1;2\nDec;1.5;2000\nJANUARY;-3.25;4",
    ],
)
def test_a_table_as_people_save_it(read, content):
    table = read(content, start="2005-12")
    assert (month_name(table.first_month), table.values.tolist()) == (
        "2005-12",
        [[1.5, 2000], [-3.25, 4]],
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("2000", ""), r"line 2, column 3 \(b\): the cell is empty"),
        (CLEAN.replace("1.5", "n/a"), r"line 2, column 2 \(a\): 'n/a' is not a number"),
        *(
            (CLEAN.replace("1.5", bad), "is not a number")
            for bad in ("nan", "inf", "1_0", '"1,234.5"')
        ),
        (CLEAN.replace("1.5", "1e13"), "over the limit"),
        (CLEAN.replace("1.5", "1,5"), "line 2 has 4 cells, but the header on line 1 has 3"),
        (CLEAN.replace("2006-01", "2006-02"), "found '2006-02' where 2006-01 should come"),
        (CLEAN.replace("2006-01", "2005-12"), "each month must appear once"),
        (CLEAN.replace("2005-12", "01/12/2005"), 'written like "2005-01"'),
        (CLEAN.replace(",b", ",Mean"), "is a summary, not a scenario"),
        (CLEAN.partition("\n")[2], "add a header row"),
        ("m;a\nJan;1", "'Jan' has no year"),
        ("m;a\n2005-01;1.234", "could have decimals or thousands"),
        ('m,a\n2005-01,"1,234"', "could have decimals or thousands"),
        ("m;a;b\n2005-01;1.234;5,5", "'1.234' is not a number"),
        ("", "needs a header row"),
        (b"PK\x03\x04", "is a workbook"),
        (CLEAN.replace("month", "месяц").encode("cp1251"), "save it as UTF-8"),
        (CLEAN.replace("month", "mês").encode() + b"\xe9", "save it as UTF-8"),
        (b"ab\x00\x81", "is not text"),
    ],
)
def test_a_fault_names_the_file_and_the_cell(read, content, message):
    with pytest.raises(InputError, match=rf"t\.csv: .*{message}"):
        read(content)


def test_options_settle_doubts_and_must_agree_with_the_table(read):
    assert read("m;a\n2005-01;1,234", decimal=",").values.tolist() == [[1.234]]
    with pytest.raises(InputError, match="begins at 'Feb', but start is 2005-01"):
        read("m;a\nFeb;1", start="2005-01")


def test_a_vast_file_is_refused_unread(tmp_path):
    with (tmp_path / "t.csv").open("wb") as file:
        file.truncate(sheets.SHEET_BYTES + 1)
    with pytest.raises(InputError, match="over the limit of 256 MiB"):
        read_table(tmp_path / "t.csv")


@given(st.lists(st.floats(-1e12, 1e12), min_size=2, max_size=2))
def test_a_written_table_reads_back_exactly(tmp_path_factory, numbers):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    write_table(Table("t", 2005 * 12, np.array([numbers])), path)
    assert read_table(path).values.tolist() == [numbers]


def test_names_stay_text_in_a_spreadsheet_and_come_back_whole(tmp_path):
    tokens = {name: f"t{n}" for n, name in enumerate(["=1+1", "'=x", "-a", 'a,"b";c', "São", "'q"])}
    write_tokens(tmp_path / "seats.csv", tokens, lambda seat, token: "link")
    assert "\n'=1+1," in (tmp_path / "seats.csv").read_text("utf-8")
    assert read_tokens(tmp_path / "seats.csv") == tokens
