"""Zonal auctions on random networks beside cvxpy's central programme, and a month beside a day."""

import statistics
import time

import numpy as np

from tests.auctioneer.formats.zonal.networks import (
    INSTANCES,
    awarded,
    central,
    players,
    random_network,
)
from wattclock.offline import play


def timed(network, **rules):
    """From reading the case to the outcome, with the bidders' work, in seconds of CPU."""
    began = time.process_time()
    auction = play(*players(network, **rules))
    return auction, time.process_time() - began


def survey(title, networks, **rules):
    rounds, errors, seconds, unconverged = [], [], [], []
    for network in networks:
        auction, spent = timed(network, **rules)
        outcome = auction.outcome
        seconds.append(spent)
        if outcome["awards"]:
            awarded(network, outcome)  # asserts the balance and the limits
        if outcome["status"] == "closed":
            rounds.append(auction.round)
            errors.append(np.abs(central(network)[0] - list(outcome["prices"].values())).max())
        else:
            unconverged.append(bool(outcome["awards"]))
    print(
        f"{title}: {len(rounds)} of {len(networks)} closed, in {min(rounds)} to {max(rounds)} "
        f"rounds, {sum(n <= 20 for n in rounds)} within 20; {sum(unconverged)} others had awards; "
        f"{sum(error <= 0.05 for error in errors)} within 0.05 of cvxpy, the worst by "
        f"{max(errors):.3f}; median {statistics.median(seconds):.2f} s",
        flush=True,
    )


def hourly(seed, hours):
    """Every hour has weights and limits of its own, so none can stand for another."""
    network, draw = random_network(seed), np.random.default_rng(seed)
    shape = draw.uniform(0.5, 1.5, hours)
    limits = np.outer(network["limit"], draw.uniform(0.6, 1.4, hours)).round()
    profile = [[1, weight] for weight in (shape / shape.mean()).tolist()]
    return network | {"profile": profile, "limit": limits.tolist()}


def flat(network):
    return network | {"bidders": [b | {"Q": [[0, 0], [0, 0]]} for b in network["bidders"]]}


def coarse(network, times=20):
    """The same market, in lots so many times as large."""
    bidders = [
        b | {"Q": (times * np.array(b["Q"])).tolist(), "cap": b["cap"] // times}
        for b in network["bidders"]
    ]
    sizes = {key: (np.array(network[key]) // times).tolist() for key in ("demand", "limit")}
    return network | sizes | {"bidders": bidders}


def main():
    references, networks = list(INSTANCES.values()), list(map(random_network, range(100)))
    survey("Reference cases, secant", references)
    survey("Reference cases, extragradient", references, update="extragradient")
    survey("Random networks, secant", networks)
    survey("Random networks, extragradient", networks[:10], update="extragradient")
    survey("Hourly limits", [hourly(seed, 24) for seed in range(20)])
    survey("Flat costs", list(map(flat, networks[:10])))
    survey("Coarse lots", list(map(coarse, networks[:10])))
    day, month = (
        np.array([timed(hourly(seed, hours))[1] for seed in range(10)]) for hours in (24, 720)
    )
    print(
        f"10 networks: a day {day.mean():.2f} s, a month {month.mean():.2f} s, "
        f"{month.sum() / day.sum():.2f} times (target 3); at worst {(month / day).max():.2f}"
    )


if __name__ == "__main__":
    main()
