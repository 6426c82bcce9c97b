import asyncio
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from auctioneer import acts
from auctioneer.formats import parse_case, read_case, start_rules
from auctioneer.formats.base import Refusal
from auctioneer.formats.clock import briefs
from auctioneer.keys import Keys
from auctioneer.web import door
from scenarios.errors import InputError
from tests.auctioneer.hall import Hall
from tests.cases import CLASS, clock_case
from tests.virtual_time import in_virtual_time
from wattclock.cases import locate

KEYS = Keys.new()


def class_case(text=CLASS):
    return parse_case(tomllib.loads(text), "class")


async def enter(hall, nickname, code=KEYS.join_code, ticket=None):
    return await door.Door(hall.house, KEYS).enter(code, nickname, ticket or nickname, "here")


def robots_alone(case, seed):
    rules, rounds = start_rules(case, seed), 0
    while not rules.outcome:
        rounds += 1
        offers = {s.name: rules.check(s.name, rules.robot_offer(s.name)) for s in case.seats}
        rules.close_round(offers, rounds)
    return rules, rounds


def test_like_seats_are_numbered_and_read_back_the_same():
    case = class_case(CLASS.replace("count = 2", "count = 10"))
    assert [seat.name for seat in case.seats][::9] == ["student-01", "student-10"]
    assert parse_case(case.model_dump(mode="json"), "again") == case


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("count = 2", "count = 0", r"seats\[1\].count: must be greater"),
        ("count = 2", "count = 20001", "20000"),
        (
            "eligibility = 20",
            "eligibility = 25",
            "have 20 lots, and must add up to its eligibility",
        ),
        ("blocks =", "# blocks =", "a walk-in seat needs blocks"),
        ('"student"', f'"{"s" * 100}"', "leaves no room"),
        (
            "[[seats]]",
            '[[seats]]\nname = "student-2"\neligibility = 1\n[[seats]]',
            "appears 2 times",
        ),
    ],
)
def test_bad_seats_are_named(old, new, message):
    with pytest.raises(InputError, match=message):
        class_case(CLASS.replace(old, new))


def test_the_example_takes_about_ten_rounds_and_its_briefs_differ():
    case = read_case(locate("classroom"))
    assert (case.rules.deadline, case.rules.settle_seconds) == ("hold", 10)
    for seed in range(20):
        rules, rounds = robots_alone(case, seed)
        assert 8 <= rounds <= 12
        cheapest = [rules.brief(seat.name)["blocks"][0]["cost"] for seat in case.seats]
        assert min(cheapest) >= 15 and max(cheapest) <= 45 and len(set(cheapest)) > 15


@in_virtual_time
async def test_a_student_plays_against_a_robot_and_is_debriefed():
    async with Hall(class_case()) as hall:
        ana = await hall.join(await enter(hall, " Ana "))
        assert (ana.welcome["nickname"], ana.welcome["brief"]) == (
            "Ana",
            {"blocks": [{"lots": 10, "cost": 30}, {"lots": 10, "cost": 65}]},
        )
        await hall.house.act(acts.Start())
        await ana.hear("round")
        ana.say(type="bid", round=1, offer={"quantities": {"Power": 5}})
        await ana.hear("accepted")
        # 5 + 20 lots close it at 90. Straightforward, it closes at 60 with 10 lots each.
        # The best trade is 20 lots at cost 30 and 5 at 65, worth 90: 1,200 + 125.
        # This one is 15 at 30 and 10 at 65: 900 + 250.
        assert (await ana.hear("closed"))["debrief"] == {
            "profit": 5 * (90 - 30),
            "straightforward_profit": 10 * (60 - 30),
            "rank": 1,
            "ranked": 1,
            "competitive_price": 65,
            "efficiency": approx(1150 / 1325, abs=1e-4),
        }
        assert "student-2" not in repr(ana.heard)


@in_virtual_time
async def test_the_ranking_goes_by_the_difference_and_shares_ties():
    async with Hall(class_case(CLASS.replace("count = 2", "count = 3"))) as hall:
        peers = [await hall.join(await enter(hall, name)) for name in ("Ana", "Bo", "Cy")]
        for peer, lots in zip(peers, (5, 10, 10), strict=True):
            await peer.hear("round")
            peer.say(type="bid", round=1, offer={"quantities": {"Power": lots}})
            await peer.hear("accepted")
        await peers[0].hear("closed")
        # Straightforward, 30 lots stay down to a price of 30, and none is left at 20.
        assert hall.house.rounds.debrief.exhibit().rows == [
            ["1", "Bo (student-2)", "600.00", "0.00", "+600.00"],
            ["1", "Cy (student-3)", "600.00", "0.00", "+600.00"],
            ["3", "Ana (student-1)", "300.00", "0.00", "+300.00"],
        ]


STEPS = st.lists(st.tuples(st.integers(0, 20), st.integers(1, 5)), min_size=1, max_size=5)


@given(STEPS, STEPS)
def test_the_competitive_price_and_efficiency_agree_with_a_count_lot_by_lot(supply, demand):
    products = [
        {"name": f"p{n}", "demand": lots, "start_price": 99, "reserve_price": value}
        for n, (value, lots) in enumerate(demand)
    ]
    costs = sorted(cost for cost, lots in supply for _ in range(lots))
    values = sorted((value for value, lots in demand for _ in range(lots)), reverse=True)
    best = sum(max(value - cost, 0) for value, cost in zip(values, costs, strict=False))
    one_lot = {
        "prices": {product["name"]: 7 for product in products},
        "awards": [{"bidder": "north", "product": "p0", "quantity": 1, "price": 7}],
    }
    appraisal = briefs.appraise(clock_case(products), {"north": supply}, one_lot, one_lot)
    if not best:
        assert appraisal is None
        return
    clearing = [
        price
        for price in range(21)
        if sum(cost < price for cost in costs) <= sum(value >= price for value in values)
        and sum(cost <= price for cost in costs) >= sum(value > price for value in values)
    ]
    assert appraisal.competitive_price == max(clearing)
    assert appraisal.efficiency == approx((demand[0][0] - costs[0]) / best, abs=1e-4)


@in_virtual_time
async def test_a_claim_survives_a_restart_and_a_retry_gets_the_same_seat():
    async with Hall(class_case()) as hall:
        assert await enter(hall, "Ana", code=KEYS.join_code.lower() + " ") == "student-1"
        await hall.restart()
        assert await enter(hall, "Ana") == "student-1"
        with pytest.raises(Refusal, match="has this nickname"):
            await enter(hall, "ANA", ticket="another phone")
        assert await enter(hall, "Bo") == "student-2"
        with pytest.raises(Refusal, match="every seat is taken"):
            await enter(hall, "Cy")
        await hall.house.act(acts.NewToken(seat="student-1"))
        with pytest.raises(Refusal):  # the lost phone must not fetch the new token
            await enter(hall, "Ana")


@pytest.mark.parametrize("nickname", [" ", "x" * 25, "a\x1b[2J", "\u202eabc", "\u200b"])
@in_virtual_time
async def test_a_bad_nickname_is_refused(nickname):
    async with Hall(class_case()) as hall:
        with pytest.raises(Refusal) as refusal:
            await enter(hall, nickname)
        assert refusal.value.code == "bad_nickname"


@in_virtual_time
async def test_a_latecomer_needs_the_door_opened_and_a_robot_follows_one_who_is_removed():
    async with Hall(class_case()) as hall:
        ana = await hall.join(await enter(hall, "Ana"))
        await hall.house.act(acts.Start())
        await ana.hear("round")
        with pytest.raises(Refusal, match="ask the operator"):
            await enter(hall, "Bo")
        await hall.house.act(acts.Door(open=True))
        bo = await hall.join(await enter(hall, "Bo"))
        assert (await bo.hear("round"))["standing"] == {"quantities": {"Power": 20}}
        await hall.house.act(acts.Vacate(seat="student-1"))
        assert (await ana.hear("error"))["code"] == "bad_token"
        assert (await bo.hear("round"))["round"] == 2
        assert hall.house.auction.missing == {"student-2"}


@in_virtual_time
async def test_guessing_is_limited_by_address_and_in_all_but_never_locks_out_the_qr_code():
    async with Hall(class_case(CLASS.replace("count = 2", "count = 9"))) as hall:
        entrance = door.Door(hall.house, KEYS)

        async def knock(code, address, nickname="Ana"):
            try:
                return await entrance.enter(code, nickname, nickname, address)
            except Refusal as refusal:
                return refusal.code

        assert [await knock("WRONG", "a") for _ in range(11)] == ["bad_code"] * 10 + ["slow_down"]
        assert await knock(KEYS.join_code, "a") == "slow_down"
        assert await knock(KEYS.join_code, "b") == "student-1"
        assert await knock(KEYS.join_pass, "a", "Bo") == "student-2"
        answers = [await knock("WRONG", f"host {n}") for n in range(400)]
        assert answers.count("bad_code") == door.WRONG_CODES_IN_ALL - 10
        await asyncio.sleep(61)
        assert await knock(KEYS.join_code, "a", "Cy") == "student-3"


@in_virtual_time
async def test_a_walk_in_seat_taken_by_its_link_is_no_robots_and_a_full_class_shuts_the_door():
    async with Hall(class_case()) as hall:
        first = await hall.join("student-1")
        assert await enter(hall, "Bo") == "student-2"
        await hall.join("student-2")
        assert (await first.hear("round"))["standing"] is None
        await hall.restart()
        proceedings = hall.house.auction.proceedings
        assert list(proceedings.labels().values()) == ["student-1", "Bo (student-2)"]
        assert not proceedings.door_open
