"""Reference and random networks, and the central programme that a zonal auction should match."""

import json
from pathlib import Path

import numpy as np

from auctioneer.formats import parse_case
from bidder.strategies import build_strategy

REFERENCE = json.loads(Path(__file__).with_name("reference.json").read_text())
INSTANCES = {instance["name"]: instance for instance in REFERENCE["instances"]}
PROFILES = ("base", "modulated")


def random_network(seed, hours=24):
    """2 to 4 zones, meshed from 3, in the layout of the reference cases."""
    draw = np.random.default_rng(seed)
    zones = int(draw.integers(2, 5))
    lines = [[n, n + 1] for n in range(zones - 1)] + [[0, n] for n in range(2, zones)]
    ends = np.array([np.eye(zones)[a] - np.eye(zones)[b] for a, b in lines])[:, :-1]
    admitted = ends * draw.uniform(0.5, 2, (len(lines), 1))
    shape = draw.uniform(0.5, 1.5, hours)
    bidders = []
    for zone in np.repeat(range(zones), draw.integers(2, 4, zones)).tolist():
        base, (a, b) = draw.uniform(25, 50), draw.uniform(0.02, 0.05, 2).tolist()
        cross = draw.uniform(0.3, 0.7) * (a * b) ** 0.5
        costs = {"c": [base, base + draw.uniform(3, 8)], "Q": [[a, cross], [cross, b]]}
        bidders.append({"zone": zone, **costs, "cap": int(draw.integers(900, 1500))})
    return {
        "bidders": bidders,
        "demand": draw.integers([400, 200], [900, 550], (zones, 2)).tolist(),
        "ptdf": np.pad(admitted @ np.linalg.inv(ends.T @ admitted), ((0, 0), (0, 1))).tolist(),
        "limit": draw.integers(50, 500, len(lines)).tolist(),
        "profile": [[1, weight] for weight in (shape / shape.mean()).tolist()],
    }


def auction_of(network, **rules):
    """As `auction.toml` would hold it."""
    return {
        "version": 1,
        "name": "Zones",
        "format": "zonal",
        "rules": rules,
        "profiles": dict(zip(PROFILES, np.array(network["profile"]).T.tolist(), strict=True)),
        "lines": [
            {"name": f"L{n}", "limit": limit, "factors": {f"Z{z}": f for z, f in enumerate(row)}}
            for n, (limit, row) in enumerate(zip(network["limit"], network["ptdf"], strict=True))
        ],
        "products": [
            {"name": f"Z{z}-{k}", "zone": f"Z{z}", "profile": k, "demand": lots, "start_price": 100}
            for z, demand in enumerate(network["demand"])
            for k, lots in zip(PROFILES, demand, strict=True)
        ],
        "seats": [{"name": f"g{n}"} for n in range(len(network["bidders"]))],
    }


def bidders_of(network):
    return [
        {
            "version": 1,
            "name": f"g{n}",
            "strategy": {
                "kind": "convex",
                "products": [f"Z{bidder['zone']}-{k}" for k in PROFILES],
                "linear": bidder["c"],
                "quadratic": bidder["Q"],
                "capacity": bidder["cap"],
            },
        }
        for n, bidder in enumerate(network["bidders"])
    ]


def players(network, **rules):
    strategies = [build_strategy(data, Path("test.toml"), {}) for data in bidders_of(network)]
    return parse_case(auction_of(network, **rules), "test"), strategies


def central(network):
    """The prices by product and the cost an hour, from cvxpy with every cost known."""
    import cvxpy

    bidders, demand, profile = (
        network["bidders"],
        np.array(network["demand"]),
        np.array(network["profile"]),
    )
    x, y = cvxpy.Variable((len(bidders), 2), nonneg=True), cvxpy.Variable(demand.shape)
    balance = np.eye(len(demand))[:, [b["zone"] for b in bidders]] @ x - y == demand
    flows = np.array(network["ptdf"]) @ y @ profile.T
    limits = np.array(network["limit"]).reshape(len(network["ptdf"]), -1)
    cost = sum(
        b["c"] @ x[i] + cvxpy.quad_form(x[i], np.array(b["Q"])) / 2 for i, b in enumerate(bidders)
    )
    capacity = x @ profile.T <= np.array([[b["cap"]] for b in bidders])
    rest = [cvxpy.sum(y, axis=0) == 0, flows <= limits, -flows <= limits, capacity]
    problem = cvxpy.Problem(cvxpy.Minimize(cost), [balance, *rest])
    problem.solve(solver="CLARABEL", canon_backend="SCIPY")
    return np.abs(balance.dual_value).ravel(), problem.value


def awarded(network, outcome):
    """Lots by bidder and profile. Asserts that they balance, and overload no line in any hour."""
    lots, exports = np.zeros((len(network["bidders"]), 2)), -np.array(network["demand"], float)
    for award in outcome["awards"]:
        zone, profile = award["product"].split("-")
        assert isinstance(award["quantity"], int)
        lots[int(award["bidder"][1:]), PROFILES.index(profile)] += award["quantity"]
        exports[int(zone[1:]), PROFILES.index(profile)] += award["quantity"]
    exports += np.reshape(list(outcome["shortfall"].values()), (-1, 2))
    assert not exports.sum(axis=0).any()
    flows = np.array(network["ptdf"]) @ exports @ np.array(network["profile"]).T
    assert (np.abs(flows) <= np.reshape(network["limit"], (len(flows), -1)) + 1e-4).all()
    assert np.allclose(flows, list(outcome["flows"].values()), atol=1e-3)
    return lots
