import pytest
from pytest import approx

from scenarios.errors import InputError
from tests.cases import strategy_for, write_bidder

PRODUCTS = [{"name": "A", "start": "2007-12", "months": 2}]
TABLES = {
    "spot.csv": "month,wet,dry\n2007-12,20,100\n2008-01,20,100\n2008-02,30,50\n",
    "river.csv": "month,wet,dry\n2007-12,12,8\n2008-01,12,8\n2008-02,10,10\n",
    "cost.csv": "month,cost\n2007-12,1\n2008-01,2\n2008-02,3\n",
    "swapped.csv": "month,dry,wet\n2007-12,8,12\n2008-01,8,12\n2008-02,10,10\n",
    "short.csv": "month,wet,dry\n2007-12,12,8\n2008-01,12,8\n",
}
RIVER = '[[strategy.units]]\nname = "river"\ngeneration = "river.csv"\n'
# The target is 600 an hour.
UTILITY = "[strategy.utility]\ntarget = 5_256_000\nbreakpoints = [1.0]\nslopes = [2, 1]\n"


@pytest.fixture
def wsc(tmp_path):
    def build(settings, products=PRODUCTS):
        path = write_bidder(tmp_path, "north", f'kind = "wsc"\nspot = "spot.csv"\n{settings}')
        for name, text in TABLES.items():
            path.with_name(name).write_text(text)
        return strategy_for(path, products)

    return build


def offer(strategy, price, restricted=0):
    held = {"A": restricted}
    call = {"prices": {"A": price}, "open": [], "restricted": held, "previous": held}
    return strategy.offer(1, {**call, "eligibility": 20})["quantities"]["A"]


def test_revenue_with_costs_a_contract_probabilities_and_discounting(wsc):
    strategy = wsc(
        f'discount_rate = 0.1\nprobabilities = [0.75, 0.25]\n{RIVER}cost = "cost.csv"\n'
        '[[strategy.contracts]]\nstart = "2008-02"\nmonths = 12\nquantity = 2\nprice = 45\n'
    )
    december = 0.75 * (12 * 19 + 5 * 50) + 0.25 * (8 * 99 - 5 * 30)
    january = 0.75 * (12 * 18 + 5 * 50) + 0.25 * (8 * 98 - 5 * 30)
    february = 0.75 * (10 * 27 + 2 * 15) + 0.25 * (10 * 47 - 2 * 5)
    expected = (
        744 * december / 1.1 ** (1 / 12)
        + 744 * january / 1.1 ** (2 / 12)
        + 696 * february / 1.1 ** (3 / 12)  # a leap year
    )
    assert strategy.expected_utility({"A": 70}, {"A": 5}) == approx(expected, rel=1e-12)


def test_monthly_and_yearly_utility(wsc):
    # With 5 lots at 70, revenue an hour is 490 or 650 twice, and then 300 or 500.
    winter, february = (2 * 490 + 2 * 600 + 50) / 2, (2 * 300 + 2 * 500) / 2
    monthly = wsc(RIVER + UTILITY).expected_utility({"A": 70}, {"A": 5})
    assert monthly == approx(2 * 744 * winter + 696 * february, rel=1e-12)
    # In 2008, the dry February's shortfall outweighs January's excess.
    second_year = 2 * (744 * (490 + 650) / 2 + 696 * (300 + 500) / 2)
    yearly = wsc(f'discount_rate = 0.1\n{RIVER}{UTILITY}period = "year"')
    assert yearly.expected_utility({"A": 70}, {"A": 5}) == approx(
        744 * winter / 1.1 + second_year / 1.21, rel=1e-12
    )


@pytest.mark.parametrize("solver", ["fast", "clarabel"])
def test_a_risk_averse_bidder_hedges_below_the_mean_spot_price(wsc, solver):
    neutral = wsc(f'solver = "{solver}"\n{RIVER}')
    assert [offer(neutral, 59.99), offer(neutral, 60.01), offer(neutral, 10, 3)] == [0, 20, 3]
    # At price P a lot adds P - 20 when wet, which counts double, and costs 100 - P when dry. From
    # 46.67 that pays, until dry revenue falls to the target too: at 4 lots for 50, and 4.55 for 56,
    # where the fifth lot still gains 72 for 44 + 20.
    averse = wsc(f'solver = "{solver}"\n{RIVER}{UTILITY}')
    assert [offer(averse, 46), offer(averse, 50), offer(averse, 56)] == [0, 4, 5]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (UTILITY.replace("[2, 1]", "[1, 2]"), r"utility\.slopes: must not increase"),
        (UTILITY.replace("[2, 1]", "[2]"), "1 breakpoints need 2 slopes"),
        (UTILITY.replace("[1.0]", "[1.0, 0.5]"), r"utility\.breakpoints: must rise"),
        (UTILITY + "perod = 1", r"utility\.perod: unknown key; did you mean 'period'"),
        ("probabilities = [0.5, 0.6]", "add up to 1.1"),
        ("probabilities = [1]", "has 1 entries, but there are 2 scenarios"),
        (RIVER.replace("river.csv", "short.csv"), "need the same months and scenarios"),
        (RIVER.replace("river.csv", "cost.csv"), "1 scenario, but .* 2 scenarios"),
        (
            RIVER.replace("river.csv", "gone.csv"),
            r"units\[1\]\.generation: .*gone.csv: there is no",
        ),
        (RIVER + 'cost = { file = "cost.csv", scal = 2 }', r"cost\.scal: .*did you mean 'scale'"),
        (RIVER.replace("river.csv", "swapped.csv"), "in another order"),
        (RIVER.replace("river.csv", "rivers.csv"), "did you mean 'river.csv'"),
        (RIVER.replace("river.csv", "data\\river.csv"), "took for an escape"),
        (RIVER + "cost = nan", r"units\[1\]\.cost: must be a finite number"),
        (
            '[[strategy.contracts]]\nstart = "2001-01"\nmonths = 1\nquantity = 1\nprice = 1',
            "wholly outside the tables",
        ),
    ],
)
def test_bad_settings(wsc, settings, message):
    with pytest.raises(InputError, match=rf"north\.toml: strategy.*{message}"):
        wsc(settings)


def test_the_tables_must_cover_every_product(wsc):
    with pytest.raises(InputError, match="'B' runs from 2008-02 to 2008-03"):
        wsc(RIVER, [{"name": "B", "start": "2008-02", "months": 2}])
    with pytest.raises(InputError, match="to have a start and months"):
        wsc(RIVER, [{"name": "B"}])


def called(price, **more):
    held = {"A": 20}
    return {"prices": {"A": price}, "previous": held, "eligibility": 20, **more}


def test_exit_prices_are_each_lots_indifference_price(wsc):
    # The first lot weighs wet twice: 2 (p - 20) + (p - 100) = 0. The last weighs dry twice.
    call = called(30, open=["A"], restricted={"A": 0}, last_prices={"A": 90})
    exits = wsc(RIVER + UTILITY).offer(2, call)["exits"]["A"]
    assert (exits[0]["price"], exits[-1]["price"]) == (46.67, 73.34)
    assert sum(step["lots"] for step in exits) == 20


@pytest.mark.parametrize(("discount", "price"), [(0.1, 71.99), (0.5, 60.01)])
def test_a_sealed_price_undercuts_the_expected_margin_but_not_the_cost(wsc, discount, price):
    call = called(80, open=[], restricted={"A": 20}, phase=2, price_floor=0)
    (step,) = wsc(f"expected_discount = {discount}\n{RIVER}").offer(2, call)["steps"]["A"]
    assert step == {"lots": 20, "price": approx(price, abs=0.011)}  # the mean spot price is 60
