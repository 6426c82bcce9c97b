import re

import pytest

import wattclock
from scenarios.errors import InputError
from tests.zonal_cases import write_zonal, zonal_case

LINE = '[[lines]]\nname = "N-S"\nlimit = 30\nfactors = { N = 1, S = 0 }\n'


def product(zone, profile="flat"):
    fields = f'zone = "{zone}"\nprofile = "{profile}"\ndemand = 5\nstart_price = 50'
    return "[[seats]]", f'[[products]]\nname = "more"\n{fields}\n[[seats]]'


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ((LINE, ""), "disconnected: no line joins S to N"),
        (product("W"), "disconnected: no line joins W to N"),
        (("N = 1, S = 0", "N = 1, S = 1"), "disconnected: N and S have the same factor"),
        (("S = 0", "Z = 0"), "no product is in a zone 'Z'"),
        (("flat = [1, 1]", "flat = [1, 1]\nday = [0, 1, 2]"), "profiles.day: has 3 hours"),
        (("flat = [1, 1]", "flat = [1, 3]"), "divide each by 2"),
        (("limit = 30", "limit = [30, 30, 30]"), "'N-S' has 3 hours, but the profiles have 2"),
        (("limit = 30", "limit = -30"), "lines[1].limit: "),
        (("limit = 30", "limit = { forward = 30 }"), "backward"),
        (('profile = "flat"', 'profile = "flot"'), "did you mean 'flat'"),
        (product("N"), "has the zone and profile of 'N'"),
        (("[rules]", "[rules]\nprice_cap = 40"), "must not be above rules.price_cap"),
        (("demand = 200", "demand = 200\nreserve_price = 9"), "serves only the proxy phase"),
        (('name = "north"', 'name = "north"\nwalk_in = true'), "a walk-in seat needs costs"),
    ],
)
def test_a_fault_is_named(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        zonal_case("", change)


@pytest.mark.parametrize(
    ("capacity", "changes", "shortages"),
    [
        (200, [], []),
        (199, [], ["of N, S in hour 1: it is 400 MW, but its sellers have 398."]),
        (
            280,
            [("demand = 200", "demand = 300"), ("limit = 30", "limit = [30, 19]")],
            ["of N in hour 2: it is 300 MW, but its sellers have 280, and the lines can bring at"],
        ),
        # Half of the trade crosses the line, so twice its limit can arrive.
        (240, [("demand = 200", "demand = 280"), ("N = 1,", "N = 0.5,")], []),
        (
            900,
            [("[1, 1]", "[1, 1]\npeak = [0, 2]"), product("N", "peak")],
            ["for 'peak' in hour 2: it is 10 MW, but its sellers have 0."],
        ),
    ],
)
def test_check_names_demand_that_capacity_cannot_meet(tmp_path, capacity, changes, shortages):
    said = []
    try:
        wattclock.check(write_zonal(tmp_path, "", *changes, capacity=capacity))
    except wattclock.InputError as error:
        said = str(error).splitlines()
    assert all(part in line for part, line in zip(shortages, said, strict=True))
