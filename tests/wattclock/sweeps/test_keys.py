import pytest

import wattclock
from scenarios.errors import InputError
from tests.cases import AUCTION, write_case
from wattclock.cases import locate
from wattclock.sweeps.designs import Designs
from wattclock.sweeps.dossier import Dossier
from wattclock.sweeps.keys import settings_at
from wattclock.sweeps.values import read_values


@pytest.fixture(scope="module")
def brazil():
    return Dossier(locate("brazil-2004"))


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1, 2.5,-3,.5", [1, 2.5, -3, 0.5]),
        ("-1..2,9", [-1, 0, 1, 2, 9]),
        (
            "true,none,each-product,2005-01,2005-01-01",
            [True, None, "each-product", "2005-01", "2005-01-01"],
        ),
        (
            '{kind="fixed",amount=1},[1,2],"a,b",O\'Neil,D\'Or',
            [{"kind": "fixed", "amount": 1}, [1, 2], "a,b", "O'Neil", "D'Or"],
        ),
    ],
)
def test_values_as_the_command_line_spells_them(text, values):
    assert read_values(text) == values


@pytest.mark.parametrize(
    ("key", "values"),
    [
        ("rules.decrement.max", [1.25]),
        ("rules.protect_demand", [None]),
        ("products.2006.demand", [6879]),
        ('products."2006".demand', [6879]),
        ("products[3].demand", [1586]),
        ("products.*.reserve_price", [80, 90, 96]),
        ("bidders.cesp.strategy.utility.slopes[2]", [1.5]),
        ("bidders.cesp.units.hydro.cost", [0]),
        ("bidders.*.discount_rate", [0.1] * 12),
        ("system.seed", [11]),
    ],
)
def test_a_key_finds_its_settings(brazil, key, values):
    found = settings_at(key, brazil)
    assert [brazil.at(setting.place) for setting in found] == values
    assert [settings_at(setting.key, brazil)[0] for setting in found] == found


@pytest.mark.parametrize(
    ("key", "values", "message"),
    [
        ("rules.decrement.maxx", "1,2", "did you mean 'max'"),
        ("rules.decrement.max", "a,b", "must be a number"),
        ("rules.decrement.max", "1,,2", "empty value"),
        ("rules.decrement", "{kind=fixed}", "is not TOML"),
        ("rules..max", "1", "is not a key"),
        ("rules.demand_cut.x", "1", "has no parts"),
        ("products.2004.demand", "1", "did you mean '200"),
        ("products[0].demand", "1", r"count from products\[1\]"),
        ("bidders.cespp.markup", "1", "did you mean 'cesp'"),
        ("bidders.cesp.utility.targett", "1", "did you mean 'target'"),
        ("bidders.*.cvar.weight", "1", "nothing in the case"),
        ("system.sed", "1", "did you mean 'seed'"),
        ("system", "1", "a whole file"),
        ("rules.price_floor", "x2", "needs a number"),
        ("system.seed", "1..99999,0,100000", "the limit is 100,000"),
    ],
)
def test_a_mistake_is_named_before_any_run(brazil, key, values, message):
    with pytest.raises(InputError, match=message):
        Designs(brazil, {key: values}, 1)


def test_a_factor_is_rounded_as_its_setting_needs(brazil):
    keys = ["products.2007.demand", "products.2007.reserve_price", "rules.decrement.max"]
    (design,) = Designs(brazil, dict.fromkeys(keys, "x1.0123"), 1)
    assert [change.value for change in design.changes] == [
        1606,
        97.18,
        pytest.approx(1.26537, abs=2e-5),
    ]


def test_a_seat_with_no_bidder_file_is_refused(tmp_path):
    write_case(tmp_path, AUCTION + '[[seats]]\nname = "desk"\neligibility = 1\n')
    with pytest.raises(InputError, match="add one for desk"):
        wattclock.sweep(tmp_path, tmp_path / "out")
