import contextlib
from collections import Counter

from auctioneer.journal import Journal
from auctioneer.replay import replay
from bidder.strategies import load_strategy
from tests.cases import clock_case, play, write_bidder
from tests.simulation.world import World
from tests.virtual_time import in_virtual_time

PRODUCTS = [
    {"name": "A", "demand": 50, "start_price": 100, "reserve_price": 85},
    {"name": "B", "demand": 30, "start_price": 110, "reserve_price": 90},
]
STRATEGIES = {
    "north": 'kind = "random"\nwithdraw = 0.25',
    "south": 'kind = "random"\nswitch = 0.6',
    "east": 'kind = "straightforward"\nblocks = [{lots = 20, cost = 30}, {lots = 30, cost = 70}]',
}


@in_virtual_time
async def simulate(seed, case, strategies):
    world = World(seed, case, strategies)
    with contextlib.closing(world.disk):
        heard = await world.run()
        return world, heard, replay(Journal(world.disk, "simulated"))


def test_every_seed_ends_with_the_fault_free_awards(tmp_path, request):
    strategies = [load_strategy(write_bidder(tmp_path, *pair), {}) for pair in STRATEGIES.items()]
    seats = [{"name": seat, "eligibility": 50} for seat in STRATEGIES]
    faults = Counter()
    for seed in range(request.config.getoption("--seeds")):
        timing = {"settle_seconds": seed % 3, "deadline": "hold" if seed % 2 else "close"}
        case = clock_case(PRODUCTS, seats, round_seconds=30 if seed % 2 else 3000, **timing)
        for strategy in strategies:
            strategy.run_seed = seed
        expected = play(case, strategies)

        world, heard, recorded = simulate(seed, case, strategies)

        assert world.broken_promises == [], f"seed {seed}"
        assert (recorded.round, recorded.outcome) == (expected.round, expected.outcome), (
            f"seed {seed}"
        )
        for seat, closed in zip(STRATEGIES, heard, strict=True):
            awards = [award for award in expected.outcome["awards"] if award["bidder"] == seat]
            assert [award.model_dump() for award in closed.awards] == awards, f"seed {seed}"
        faults += world.faults
    print(dict(faults))
    assert set(faults) == set(World.WORST)
