import random
import tempfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bidder.strategies import load_strategy
from scenarios.errors import InputError
from tests.cases import clock_case, play, strategy_for, write_bidder

PRODUCTS = [{"name": "A"}, {"name": "B"}]


def lots(strategy, prices, restricted=(0, 0), eligibility=100, round_number=1):
    held = dict(zip("AB", restricted, strict=True))
    call = {
        "prices": dict(zip("AB", prices, strict=True)),
        "open": [product for product in held if not held[product]],
        "restricted": held,
        "previous": held,
        "eligibility": eligibility,
    }
    return tuple(strategy.offer(round_number, call)["quantities"].values())


def test_a_supply_curve(tmp_path):
    settings = """kind = "supply-curve"
    curves.A = [{ price = 80, lots = 70 }, { price = 50, lots = 30 }]
    curves.B = [{ price = 60, lots = 50 }]"""
    robot = strategy_for(write_bidder(tmp_path, "w", settings), PRODUCTS)
    assert lots(robot, (49.99, 60)) == (0, 50)
    assert lots(robot, (79.99, 59)) == (30, 0)
    assert lots(robot, (85, 70)) == (50, 50)  # A's dearer step clears by least, and is cut
    assert lots(robot, (85, 10), restricted=(0, 45)) == (55, 45)


def test_straightforward_blocks(tmp_path):
    settings = """kind = "straightforward"
    blocks = [{ lots = 40, cost = 50 }, { lots = 30, cost = { A = 60, B = 75 } }]"""
    robot = strategy_for(write_bidder(tmp_path, "w", settings), PRODUCTS)
    assert lots(robot, (70, 80)) == (30, 40)
    assert lots(robot, (50, 50)) == (40, 0)
    assert lots(robot, (49, 49)) == (0, 0)
    assert lots(robot, (70, 80), eligibility=45) == (5, 40)
    assert lots(robot, (70, 55), restricted=(0, 25)) == (45, 25)


def test_a_random_robot_depends_on_its_seeds_and_the_call_alone(tmp_path):
    def first_bids(seed, run_seed=0):
        path = write_bidder(tmp_path, "w", f'kind = "random"\nseed = {seed}')
        robot = strategy_for(path, PRODUCTS)
        robot.run_seed = run_seed
        return [lots(robot, (9, 9), eligibility=10**6) for _ in range(2)]

    assert first_bids(1) == [first_bids(1)[0]] * 2
    assert len({first_bids(1)[0], first_bids(2)[0], first_bids(1, run_seed=5)[0]}) == 3


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('kind = "straightforward"\nblocks = [{ lots = 1, cost = { a = 1 } }]', "did you mean 'A'"),
        ('kind = "supply-curve"\ncurves.C = []', "'C' is not on sale"),
        (
            'kind = "supply-curve"\ncurves.A = [{ price = 1, lots = 9 }, { price = 2, lots = 8 }]',
            "no fewer lots",
        ),
        ('kind = "randon"', r"strategy\.kind: 'randon' is unknown; did you mean 'random'"),
    ],
)
def test_bad_settings(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        strategy_for(write_bidder(tmp_path, "w", settings), PRODUCTS)


@given(st.integers())
def test_robots_are_never_refused(seed):
    number = random.Random(seed).randrange
    curve = f"[{{ price = {number(50)}, lots = {number(40)} }}, {{ price = 60, lots = 40 }}]"
    block = f"{{ lots = {number(60)}, cost = {{ B = {number(90)}, C = {number(90)} }} }}"
    settings = [
        f'kind = "supply-curve"\ncurves = {{ A = {curve}, C = {curve} }}',
        f'kind = "straightforward"\nblocks = [{block}, {{ lots = 30, cost = {number(90)} }}]',
        f'kind = "random"\nwithdraw = {number(11) / 10}\nswitch = {number(11) / 10}',
    ]
    case = clock_case(
        [{"name": p, "demand": number(30), "start_price": 100, "reserve_price": 70} for p in "ABC"],
        [{"name": f"w{n}", "eligibility": number(80)} for n in range(3)],
        closing=("total", "each-product")[number(2)],
    )
    with tempfile.TemporaryDirectory() as folder:
        robots = [
            load_strategy(write_bidder(folder, f"w{n}", s), {}) for n, s in enumerate(settings)
        ]
    assert play(case, robots).outcome["status"] in ("closed", "floor")  # a refusal would raise
