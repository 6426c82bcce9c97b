import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize

from scenarios.examples import example_folders
from scenarios.hydrothermal import generate, read_system
from scenarios.hydrothermal.dispatch import Dispatcher
from scenarios.hydrothermal.inflows import InflowChain
from scenarios.hydrothermal.system import PowerSystem

BRAZIL = read_system(example_folders()["brazil-2004"] / "system.toml")
THERMAL = [(20, 10.0), (15, 40.0), (10, 90.0)]
DEFICIT_COST = 500.0


def tiny(initial_share=0.5, turbines=80, lag1=0.5):
    """Inflows are 20 or 80, and every quantity is a multiple of the storage grid's step of 5."""
    return PowerSystem.model_validate(
        {
            "version": 1,
            "start": "2005-11",
            "months": 4,
            "scenarios": 1,
            "seed": 0,
            "price_floor": 0,
            "price_cap": 1000,
            "demand": {"by_month": [100, 110, *[0] * 8, 70, 90]},
            "reservoir": {"capacity": 60, "initial_share": initial_share, "turbines": turbines},
            "inflow": {
                "log_mean": [float(np.log(40))] * 12,
                "log_sd": [float(np.log(2))] * 12,
                "lag1": [lag1] * 12,
            },
            "merit_order": {
                "must_run": 5,
                "thermal": [{"capacity": size, "cost": cost} for size, cost in THERMAL],
                "deficit": [{"share": 1, "cost": DEFICIT_COST}],
            },
            "policy": {"extra_months": 0, "storage_states": 13, "inflow_states": 2},
        }
    )


def chance_of(path, lag1):
    return np.prod(
        [0.5, *((1 + lag1 if a == b else 1 - lag1) / 2 for a, b in itertools.pairwise(path))]
    )


def least_expected_cost(initial_storage, turbines, lag1):
    """One LP over the whole tree. A node has hydro, spill, storage, three plants and deficit."""
    nodes = [path for depth in range(1, 5) for path in itertools.product((0, 1), repeat=depth)]
    costs, rows, totals = [], [], []
    for number, node in enumerate(nodes):
        weight = chance_of(node, lag1) / 1.12 ** ((len(node) - 1) / 12)
        costs += [weight * cost for cost in (0, 0, 0, *(c for _, c in THERMAL), DEFICIT_COST)]
        water, energy = np.zeros((2, len(nodes), 7))
        water[number, :3] = energy[number, 0] = energy[number, 3:] = 1
        if node[:-1]:
            water[nodes.index(node[:-1]), 2] = -1
        rows += [water.ravel(), energy.ravel()]
        totals += [(20, 80)[node[-1]] + initial_storage * (len(node) == 1)]
        totals += [(70, 90, 100, 110)[len(node) - 1] - 5]
    highest = [turbines, None, 60, *(size for size, _ in THERMAL), None] * len(nodes)
    return optimize.linprog(costs, A_eq=rows, b_eq=totals, bounds=[(0, h) for h in highest]).fun


@pytest.mark.parametrize("storage", [0, 30, 60])
@pytest.mark.parametrize(("turbines", "lag1"), [(80, 0.5), (50, 0.0), (200, -0.4)])
def test_the_policy_is_as_cheap_as_the_lp_on_the_whole_tree(storage, turbines, lag1):
    paths = list(itertools.product((0, 1), repeat=4))
    operation = Dispatcher(tiny(storage / 60, turbines, lag1)).operate(np.array(paths).T)
    discounted = 1.12 ** (-np.arange(4) / 12) @ operation.cost
    expected = discounted @ [chance_of(path, lag1) for path in paths]
    assert expected == approx(least_expected_cost(storage, turbines, lag1), rel=1e-9)


def test_the_price_is_what_one_more_unit_of_water_would_save():
    first_months = np.array([[0, 1]] * 4)
    prices = Dispatcher(tiny(12 / 60, turbines=200)).operate(first_months).marginal_cost[0]
    saving = least_expected_cost(12, 200, 0.5) - least_expected_cost(13, 200, 0.5)
    assert prices.mean() == approx(saving)


def test_with_the_turbines_flat_out_thermal_plant_sets_the_price():
    operation = Dispatcher(tiny(1.0, turbines=55)).operate(np.ones((4, 1), dtype=int))
    assert operation.marginal_cost[:, 0].tolist() == approx([10, 40, 90, 500])


@given(st.integers(0, 2**32 - 1), st.floats(0.3, 1.5), st.floats(0, 1))
@settings(max_examples=10)
def test_water_and_energy_balance(seed, scale, initial_share):
    reservoir = BRAZIL.reservoir.model_copy(update={"initial_share": initial_share})
    demand = BRAZIL.demand.model_copy(update={"scale": scale})
    dispatcher = Dispatcher(BRAZIL.model_copy(update={"reservoir": reservoir, "demand": demand}))
    run = dispatcher.operate(dispatcher.draw_states(np.random.default_rng(seed).random((120, 30))))
    before = np.vstack([np.full(30, initial_share * reservoir.capacity), run.storage[:-1]])
    np.testing.assert_allclose(before + run.inflow, run.hydro + run.spill + run.storage)
    np.testing.assert_allclose(run.hydro + run.thermal + run.deficit, run.demand)
    assert run.demand[12, 0] == approx(74525 * scale * 1.01)
    assert min(part.min() for part in (run.hydro, run.spill, run.storage, run.deficit)) > -1e-6
    assert run.hydro.max() <= reservoir.turbines + 1e-6
    assert (run.storage[run.spill > 1e-6] == reservoir.capacity).all()


def test_the_chain_has_the_moments_of_the_process():
    chain = InflowChain(BRAZIL.inflow, 17)
    march, april = (np.log(chain.levels(month)) for month in (2, 3))
    assert chain.long_run @ april == approx(11.2192)
    assert chain.long_run @ (april - 11.2192) ** 2 == approx(0.2076**2)
    covariance = (chain.long_run * (march - 11.4077)) @ chain.transition_into(3) @ (april - 11.2192)
    assert covariance == approx(0.758 * 0.2402 * 0.2076)


def test_brazil_has_a_floor_spikes_and_prices_that_rise_in_droughts():
    tables = generate(BRAZIL)
    spot, furnas = tables["spot"].values, tables["furnas"].values
    assert (len(tables), spot.shape, spot.min(), spot.max()) == (13, (120, 200), 18.33, 500)
    assert furnas.mean() == approx(6983)
    by_year = [values.reshape(10, 12, -1).mean(axis=1).ravel() for values in (spot, furnas)]
    assert np.corrcoef(by_year)[0, 1] == approx(-0.47, abs=0.1)  # as in a public scenario set
    alone = generate(BRAZIL.model_copy(update={"companies": BRAZIL.companies[3:4]}))
    assert np.array_equal(alone["cemig"].values, tables["cemig"].values)
