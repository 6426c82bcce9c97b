import dataclasses
import functools
import importlib.util
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from bidder.strategies.wsc import fast, rounding
from bidder.strategies.wsc.fast import FastSolver
from bidder.strategies.wsc.kinks import PlainKinks
from bidder.strategies.wsc.measures import conditional_value, quantile
from bidder.strategies.wsc.model import Cvar
from bidder.strategies.wsc.reference import ReferenceSolver
from bidder.strategies.wsc.region import Limits, Region
from bidder.strategies.wsc.strips import StripKinks
from bidder.strategies.wsc.walk import walk
from tests.bidder.problems import lp_optimum, random_problem, roundings, tolerance

SEEDS = st.integers(0, 2**32)


def assert_beats_every_rounding(model, prices, restricted, eligibility):
    with mock.patch.object(fast, "best_rounding", wraps=fast.best_rounding) as spy:
        offer = FastSolver(model).offer(prices, restricted, eligibility)
    assert (offer == offer.round()).all() and (offer >= restricted).all()
    assert offer.sum() <= eligibility
    lots, ceiling = lp_optimum(model, prices, restricted, eligibility)
    slack = tolerance(model, eligibility, 1e-10)
    if spy.called:
        own_optimum = spy.call_args.args[1]
        assert model.expected_utility(prices, own_optimum) >= ceiling - 10 * slack
        if model.slopes[-1] == 0:  # utility has a plateau, and any point of it is an optimum
            lots = own_optimum
    best = max(model.expected_utility(prices, x) for x in roundings(lots, restricted, eligibility))
    assert best - slack <= model.expected_utility(prices, offer) <= ceiling + 100 * slack


@given(SEEDS)
@settings(max_examples=300)
def test_the_fast_offer_beats_every_rounding_of_the_lp(seed):
    assert_beats_every_rounding(*random_problem(seed))


@pytest.mark.parametrize("solver", ["ecos", "clarabel"])
@given(SEEDS)
@settings(max_examples=60)
def test_the_lp_as_written_reaches_the_same_utility(solver, seed):
    if not importlib.util.find_spec(solver):
        pytest.skip(f"{solver} has no wheel for this Python and machine")
    model, prices, restricted, eligibility = random_problem(seed)
    reference = ReferenceSolver(model, solver)
    _, best = lp_optimum(model, prices, restricted, eligibility)
    slack = tolerance(model, eligibility, 1e-7)
    lots = reference.optimum(prices, Region.of(restricted, eligibility))
    assert model.expected_utility(prices, lots) == approx(best, abs=slack)
    slow, quick = (s.offer(prices, restricted, eligibility) for s in (reference, FastSolver(model)))
    assert slow.sum() <= eligibility and (slow >= restricted).all()
    # With many lots, a different rounding of a different optimum costs nothing that shows.
    if eligibility > 100_000:
        assert model.expected_utility(prices, quick) == approx(
            model.expected_utility(prices, slow), abs=slack
        )


@given(SEEDS)
def test_the_walk_alone_finds_the_optimum_from_a_corner(seed):
    model, prices, restricted, eligibility = random_problem(seed, most_products=12)
    every_kink = PlainKinks(model).at(prices).band(restricted, reach=2 * eligibility)
    lots = walk(every_kink, restricted, Region.of(restricted, eligibility))
    _, best = lp_optimum(model, prices, restricted, eligibility)
    slack = tolerance(model, eligibility, 1e-9)
    assert model.expected_utility(prices, lots) == approx(best, abs=slack)


@given(SEEDS)
def test_a_band_of_the_index_equals_utility_within_its_reach(seed):
    model, prices, _, eligibility = random_problem(seed)
    if not (model.monthly and model.drops.any()):
        return
    draw = np.random.default_rng(seed)
    centre, reach = draw.uniform(0, eligibility, len(prices)), eligibility * draw.uniform(0, 0.1)
    band = StripKinks(model).at(prices).band(centre, reach)

    def gap(lots):
        heights = np.minimum(band.offsets + lots @ band.normals, 0)
        return band.gradient @ lots + band.weights @ heights - model.expected_utility(prices, lots)

    for _ in range(5):
        corner = centre + reach * draw.choice([-1, 1], len(prices))
        assert gap(corner) == approx(gap(centre), abs=tolerance(model, eligibility, 1e-11))


@pytest.mark.parametrize("seed", range(30))
def test_highs_takes_over_from_the_walk_and_from_enumeration(seed, monkeypatch):
    monkeypatch.setattr(fast, "walk", lambda *_: None)
    monkeypatch.setattr(rounding, "MOST_ENUMERATED", 0)
    assert_beats_every_rounding(*random_problem(seed))


@given(SEEDS)
def test_an_offer_does_not_depend_on_earlier_calls(seed):
    model, prices, restricted, eligibility = random_problem(seed)
    used = FastSolver(model)
    used.offer(prices[::-1] * 1.1, 0 * restricted, eligibility + 5)
    fresh = FastSolver(model).offer(prices, restricted, eligibility)
    assert used.offer(prices, restricted, eligibility).tolist() == fresh.tolist()


def with_cvar_and_limits(seed, cvar, limited):
    model, prices, restricted, eligibility = random_problem(seed)
    draw, limits = np.random.default_rng([seed, 1]), None
    if cvar:
        attitude = Cvar(draw.choice([0.5, 0.8, 0.95, 0.99]), draw.choice([0.1, 0.5, 1]))
        model = dataclasses.replace(
            model, thresholds=model.thresholds[:, :0], slopes=np.ones(1), cvar=attitude
        )
    if limited:
        rows = draw.integers(0, 2, (draw.integers(1, 5), len(prices))).astype(float)
        limits = Limits(rows, eligibility * draw.uniform(-0.1, 0.9, len(rows)))
    return model, prices, restricted, eligibility, limits


def assert_matches_the_plain_lp(model, prices, restricted, eligibility, limits):
    region = Region.of(restricted, eligibility, limits)
    with mock.patch.object(fast, "best_rounding", wraps=fast.best_rounding) as spy:
        offer = FastSolver(model).offer(prices, restricted, eligibility, limits)
    assert (offer == offer.round()).all() and (offer >= restricted).all()
    assert offer.sum() <= eligibility
    if limits:
        assert (limits.rows @ offer <= np.maximum(limits.caps, limits.rows @ restricted)).all()
    own = spy.call_args.args[1] if spy.called else offer
    plain = ReferenceSolver(model, "clarabel").optimum(prices, region)
    utility = functools.partial(model.expected_utility, prices)
    assert utility(own) == approx(utility(plain), abs=tolerance(model, eligibility, 1e-6))
    allowed = [
        x for x in roundings(own, restricted, eligibility) if (region.rows @ x <= region.caps).all()
    ]
    assert utility(offer) >= max(map(utility, allowed)) - tolerance(model, eligibility, 1e-10)


@pytest.mark.parametrize(("cvar", "limited"), [(True, False), (True, True), (False, True)])
@given(SEEDS)
@settings(max_examples=80)
def test_cvar_and_limits_reach_the_optimum_of_the_plain_lp(cvar, limited, seed):
    assert_matches_the_plain_lp(*with_cvar_and_limits(seed, cvar, limited))


@pytest.mark.parametrize("seed", range(15))
def test_highs_takes_over_under_cvar_and_limits_too(seed, monkeypatch):
    monkeypatch.setattr(fast, "walk", lambda *_: None)
    monkeypatch.setattr(rounding, "MOST_ENUMERATED", 0)
    assert_matches_the_plain_lp(*with_cvar_and_limits(seed, seed % 3 > 0, seed % 3 < 2))


@pytest.mark.parametrize("seed", range(15))
def test_cvar_reaches_its_optimum_from_a_poor_start(seed, monkeypatch):
    monkeypatch.setattr(fast, "approach", lambda _, region, tolerance: region.restricted.copy())
    monkeypatch.setattr(fast.Profiles, "suit", lambda tails: False)
    assert_matches_the_plain_lp(*with_cvar_and_limits(seed, cvar=True, limited=False))


def test_var_and_cvar_by_hand():
    values, chances = np.array([30.0, 10, 20, 40]), np.array([0.4, 0.1, 0.2, 0.3])
    assert [quantile(values, chances, share) for share in (0.05, 0.1, 0.25, 0.3, 1)] == [
        10,
        10,
        20,
        20,
        40,
    ]
    assert conditional_value(values, chances, 0.25) == approx((0.1 * 10 + 0.15 * 20) / 0.25)
    assert conditional_value(values, np.full(4, 0.25), 0.375) == approx((2 * 10 + 20) / 3)
