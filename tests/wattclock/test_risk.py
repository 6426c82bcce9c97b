"""From a desk's files to its limits, its curve and its risk."""

import csv
import html

import pytest
from pytest import approx

import wattclock
from tests.cases import AUCTION, strategy_for, write_bidder, write_case
from tests.scenarios.test_listings import CUBE, listing

HOURS = 744 + 672
# 40 average MW in January and February 2005. An hour earns 400, 1,600, 2,400 or 4,000 at the spot.
SPOT = "month,a,b,c,d\n2005-01,10,40,60,100\n2005-02,10,40,60,100\n"
PLANT = 'kind = "wsc"\nspot = "spot.csv"\nunits = [{ name = "river", generation = "river.csv" }]\n'
CALL = {"open": ["A", "B"], "restricted": {"A": 0, "B": 0}, "previous": {}, "eligibility": 50}
PRODUCTS = [
    {"name": "A", "start": "2005-01", "months": 2},
    {"name": "B", "start": "2005-02", "months": 1},
]


@pytest.fixture
def desk(case):
    (case / "bidders/spot.csv").write_text(SPOT)
    (case / "bidders/river.csv").write_text("mes;a;b;c;d\njan/05;40;40;40;40\nfev/05;40;40;40;40\n")
    return lambda more="": write_bidder(case, "south", PLANT + more)


def rows_of(path, **options):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines(), **options))


@pytest.mark.parametrize("solver", ["fast", "clarabel"])
@pytest.mark.parametrize(
    ("more", "prices", "lots"),
    [
        # The mean spot price is 52.5. With half on the worst quarter, a lot is worth the price less
        # 31.25 while the plant is long, and less 76.25 once it is short.
        ("cvar = { weight = 0.5, level = 0.75 }", (31, 0), (0, 0)),
        ("cvar = { weight = 0.5, level = 0.75 }", (32, 0), (40, 0)),
        ("cvar = { weight = 0.5, level = 0.75, period = 'year' }", (76, 0), (40, 0)),
        ("cvar = { weight = 0.5, level = 0.75 }", (77, 0), (50, 0)),
        ("probabilities = [0.7, 0.1, 0.1, 0.1]", (28, 0), (50, 0)),
        ("[safeguards]\nmost_lots = { A = 20 }", (90, 60), (20, 30)),
        ("[safeguards]\nlowest_price = { A = 91 }", (90, 60), (0, 50)),
        ("firm_energy = 35.9", (90, 60), (35, 0)),
        # January has 30 - 12 unsold, and February 45.
        (
            'firm_energy = "firm.csv"\n'
            'contracts = [{ start = "2005-01", months = 1, quantity = 12, price = 1 }]',
            (90, 60),
            (18, 27),
        ),
    ],
)
def test_offers_by_hand(desk, case, solver, more, prices, lots):
    (case / "bidders/firm.csv").write_text("month,firm\n2005-01,30\n2005-02,45\n")
    bidder = strategy_for(desk(f'solver = "{solver}"\n{more}'), PRODUCTS)
    offer = bidder.offer(1, {**CALL, "prices": dict(zip("AB", prices, strict=True))})
    assert tuple(offer["quantities"].values()) == lots


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (
            "cvar = { weight = 1 }\nutility = { target = 1, breakpoints = [], slopes = [1] }",
            "keep the one",
        ),
        ("cvar = { weight = 1, level = 0.05 }", "level: must be greater than or equal to 0.5"),
        ('firm_energy = "spot.csv"', "one value for each month"),
        ('firm_energy = { file = "spot.csv", last = "2005-01" }', "need the same months"),
    ],
)
def test_bad_risk_settings(desk, more, message):
    with pytest.raises(wattclock.InputError, match=message):
        wattclock.check(desk(more))


def test_a_product_may_not_deliver_in_padding_and_a_doubt_names_its_key(tmp_path):
    cube = CUBE[:, :, :1].copy()
    cube[0, :, :, :7] = 0
    (tmp_path / "cmarg.out").write_text(listing(cube))

    def prepare(start, options=""):
        path = write_bidder(
            tmp_path, "x", f'kind = "wsc"\nspot = {{ file = "../cmarg.out"{options} }}'
        )
        return strategy_for(path, [{"name": "A", "start": start, "months": 6}])

    with pytest.raises(wattclock.InputError, match='first = "2030-08" or "2030-01"'):
        prepare("2030-07")
    assert "may be padding" in "".join(prepare("2030-08").describe())
    assert "padding" not in "".join(prepare("2030-07", ', first = "2030-01"').describe())


def test_the_risk_of_a_proposed_portfolio_by_hand(start, desk, case, out, tmp_path):
    desk()
    (tmp_path / "plan.csv").write_text("Our plan\nProduct;Quantity;Price\nA;30;50,00\n")
    target = 1700 * 8760
    options = ("--portfolio", "plan.csv", "--level", 0.625, "--target", target)
    start("study", case, "--out", out, *options).finish()
    figures = {row["contracts"]: row for row in rows_of(out / "risk.csv") if row["year"] == "2005"}

    def hourly(contracts):
        row = figures[contracts]
        return [float(row[key]) / HOURS for key in ("mean", "var", "cvar")], float(
            row["chance_of_missing_target"]
        )

    # With 30 lots at 50, an hour earns 1,500 + 10 x spot: 1,600, 1,900, 2,100 or 2,500.
    assert hourly("without") == (approx([2100, 1600, (2 * 400 + 1600) / 3]), 0.5)
    assert hourly("with") == (approx([2025, 1900, (2 * 1600 + 1900) / 3]), 0.25)
    offers = rows_of(out / "offers.csv")
    assert [row["lots"] for row in offers if row["varied"] == "aversion"] == ["0"] + ["40"] * 5
    assert {row["lots"] for row in offers if row["varied"] == "resample"} == {"0", "50"}
    page = html.unescape((out / "study.html").read_text("utf-8"))
    assert "30 of A at 50.00" in page and "50% → 25%" in page and page.count("<img") == 2


def test_a_study_plays_the_auction_or_takes_a_runs_awards(desk, case, out, tmp_path):
    desk("utility = { target = 2e7, breakpoints = [1.0], slopes = [3, 1] }")
    result = wattclock.run(case, out)
    pages = [wattclock.study(case, out), wattclock.study(case, tmp_path / "played")]
    assert "the awards of the run in out" in pages[0].read_text("utf-8")
    assert (out / "risk.csv").read_bytes() == (tmp_path / "played/risk.csv").read_bytes()
    assert wattclock.verify(out) == result
    (case / "bidders/north.toml").unlink()
    for options, message in [
        ({}, "give --portfolio"),
        ({"seat": "north"}, "no bidder file"),
        ({"level": 95}, "level"),
    ]:
        with pytest.raises(wattclock.InputError, match=message):
            wattclock.study(case, tmp_path / "none", **options)


def test_a_curve_is_drawn_with_its_indifference_price_and_a_map(desk, case, tmp_path):
    second = '[[products]]\nname = "$B_$"\nstart = "2005-02"\nmonths = 1\n'
    second += "demand = 1\nstart_price = 90\nreserve_price = 80\n"
    (case / "auction.toml").write_text(AUCTION.partition("[[buyers]]")[0] + second)
    desk("cvar = { weight = 0.5, level = 0.75 }")
    wattclock.curve(case, "south", out=tmp_path / "c.svg")
    drawing = (tmp_path / "c.svg").read_text("utf-8")
    for words in ("Risk-averse", "Risk-neutral", "Indifference price", "52.50", "Lots of $B_$"):
        assert f"<!-- {words} -->" in drawing
    wattclock.curve(case, "north", out=tmp_path / "c.png", products=["A"])
    assert (tmp_path / "c.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(wattclock.InputError, match=r"end its name in \.csv or \.png"):
        wattclock.curve(case, "south", out=tmp_path / "c.xlsx")


def test_the_table_command_says_what_it_understood(start, tmp_path):
    (tmp_path / "t.csv").write_text("MW;a;b\nJan;1,5;2\nFeb;3;4,5\n")
    assert "--start 2025-01" in start("table", "t.csv").finish(2)
    said = start("table", "t.csv", "--start", "2025-01", "--cap", 4, "--out", "plain.csv").finish()
    assert " ".join(said.split()).startswith(
        "Layout: months in rows Months: 2, from 2025-01 to 2025-02 "
        "Scenarios: 2 Range: 1.5 to 4 Mean: 2.625"
    )
    assert (tmp_path / "plain.csv").read_text() == "month,a,b\n2025-01,1.5,2.0\n2025-02,3.0,4.0\n"
    assert "one of the inputs" in start("table", "plain.csv", "--out", "plain.csv").finish(2)


def test_results_can_have_decimal_commas_and_still_verify(tmp_path, out):
    case = write_case(tmp_path / "case", AUCTION.replace('"City"', '"=São"'))
    wattclock.run(case, out, decimal_comma=True)
    assert (
        (out / "awards.csv")
        .read_bytes()
        .startswith(b"bidder;product;quantity;price\nnorth;A;60;70,0")
    )
    assert (out / "contracts.csv").read_text("utf-8").startswith("\ufeffseller;buyer")
    assert rows_of(out / "contracts.csv", delimiter=";")[0]["buyer"] == "'=São"
    assert wattclock.verify(out).status == "closed"
