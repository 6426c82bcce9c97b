import pytest

from auctioneer.formats import read_case
from scenarios.errors import InputError
from tests.cases import AUCTION


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_case_as_notepad_saves_it(tmp_path, encoding):
    path = tmp_path / "auction.toml"
    path.write_bytes(AUCTION.replace("Small", "Leilão").replace("\n", "\r\n").encode(encoding))
    assert read_case(path).name == "Leilão"


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        (
            "round_seconds",
            "round_secs",
            "rules.round_secs: unknown key; did you mean 'round_seconds'?",
        ),
        ("amount", "amont", "rules.decrement.amont: unknown key; did you mean 'amount'?"),
        ("[[seats]]", "[[seat]]", "seat: unknown key; did you mean 'seats'?"),
        ("eligibility = 50", "", "seats[2].eligibility: is missing"),
        ('"fixed"', '"fixd"', "rules.decrement: 'fixd' is unknown; did you mean 'fixed'?"),
        ('"clock"', '"clok"', "format: 'clok' is unknown; did you mean 'clock'?"),
        ("demand = 77", "demand = 7.5", "products[1].demand: must be a whole number, not 7.5"),
        (
            "demand = 77",
            "demand = -1",
            "products[1].demand: must be greater than or equal to 0, not -1",
        ),
        ("= 100", '= "100"', "products[1].start_price: must be a number, not '100'"),
        ("93.17", "93.175", "products[1].reserve_price: must be a multiple of 0.01, not 93.175"),
        ("93.17", "nan", "products[1].reserve_price: must be a finite number, not nan"),
        ('"2005-01"', '"2005-13"', "products[1].start: must be a month from 1900 to 2199"),
        ("months = 2", "", "products[1]: needs both start and months, or neither"),
        ('"south"', '"north"', "seats: 'north' appears 2 times"),
        ('"south"', '"a\\u001b[2J"', "seats[2].name: 'a\\x1b[2J' must not hold line breaks"),
        ("{ A = 2 }", "{ a = 2 }", "buyers[1].demand: 'a' is not a product; did you mean 'A'?"),
        ("[rules]", "[rules]\nprice_floor = 101", "products[1].start_price: 100 must not be below"),
        ("[rules]", "[rules]\nclosing = 'all'", "rules.closing: must be 'total' or 'each-product'"),
        ("version = 1", "version = 2", "version: 2 is from a newer wattclock"),
        ("93.17", "93,17", "is not valid TOML"),
        ("93.17", "[" * 5000, "is nested too deeply"),
    ],
)
def test_a_fault_gets_one_line_with_the_file_and_the_key(tmp_path, right, wrong, message):
    path = tmp_path / "auction.toml"
    path.write_text(AUCTION.replace(right, wrong))
    with pytest.raises(InputError) as error:
        read_case(path)
    (line,) = str(error.value).splitlines()
    assert line.startswith(f"{path}: {message}")
