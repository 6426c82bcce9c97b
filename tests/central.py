"""A spot market as one programme in cvxpy, written apart from the firm's own.

It minimises hours x (cost + slope/2 x (output - contracts)^2) over all firms, subject to balance.
That is what the market approaches as its decrement falls. With `whole`, it is a unit commitment.
"""

from typing import NamedTuple

import cvxpy as cp
import numpy as np


class Central(NamedTuple):
    prices: np.ndarray | None
    output: dict[str, np.ndarray]
    cost: float  # of production alone


def solve(products, firms, whole=False, **options):
    """From the tables of `auction.toml`, and each seat's `[strategy]`."""
    hours, demand = (np.array([p[key] for p in products], float) for key in ("hours", "demand"))
    weights, rules, cost, rest, totals = hours / hours.mean(), [], 0, 0, {}

    def by_step(value, default):
        if isinstance(value, dict):
            value = [value.get(p["name"], value.get(p.get("period"), default)) for p in products]
        return np.broadcast_to(default if value is None else value, hours.shape)

    for seat, firm in firms.items():
        total, outputs = 0, []
        for unit in firm["units"]:
            available = by_step(unit.get("availability"), 1.0)
            output, most = cp.Variable(len(hours), nonneg=True), unit["capacity"] * available
            cost += unit.get("cost", 0) * weights @ output
            on = pumped = np.zeros(len(hours))
            if {"minimum", "no_load_cost", "start_cost"} & unit.keys():
                on = cp.Variable(len(hours), boolean=whole)
                before = cp.hstack([np.array([float(unit.get("starts_on", 0))]), on[:-1]])
                rules += [on >= 0, on <= 1, output >= unit.get("minimum", 0) * on]
                most = cp.multiply(most, on)
                cost += unit.get("no_load_cost", 0) * weights @ on
                cost += unit.get("start_cost", 0) / hours.mean() * cp.sum(cp.pos(on - before))
            rules.append(output <= most)
            if "pump" in unit:
                pumped = cp.Variable(len(hours), nonneg=True)
                rules.append(pumped <= unit["pump"] * available)
            if {"energy", "inflow", "pump"} & unit.keys():
                flow = (
                    by_step(unit.get("inflow"), 0) + unit.get("efficiency", 0.7) * pumped - output
                )
                flow = cp.multiply(weights, flow - cp.Variable(len(hours), nonneg=True))
                level = unit.get("energy", 0) / hours.mean() + cp.cumsum(flow)
                rules += [level >= 0, level[-1] >= unit.get("final_energy", 0) / hours.mean()]
                if "reservoir" in unit:
                    rules.append(level <= unit["reservoir"] / hours.mean())
            if (paid := firm.get("capacity_payment")) and paid.get("running_hours"):
                earned = hours @ output / (paid["running_hours"] * unit["capacity"])
                rest -= (
                    paid["rate"] * unit["capacity"] * (weights @ available) * cp.minimum(earned, 1)
                )
            total += output - pumped
            outputs.append((unit, output))
        for fuel, mwh in firm.get("fuel_minimums", {}).items():
            burnt = sum(output for unit, output in outputs if unit.get("fuel") == fuel)
            rules.append(weights @ burnt >= mwh / hours.mean())
        for area in firm.get("areas", []):
            within = sum(output for unit, output in outputs if unit.get("area") == area["name"])
            rules.append(within >= by_step(area.get("minimum"), 0))
            rules.append(within <= by_step(area.get("maximum"), 1e6))
        if aim := firm.get("market_share"):
            rest += aim["penalty"] * cp.pos(weights @ (aim["target"] * demand - total))
        if firm.get("coordinated", True) and firm.get("slope"):
            covered = sum(
                (c.get("quantity", 0) + c.get("share", 0) * demand)
                * np.array([c.get("product") in (None, p["name"]) for p in products])
                for c in firm.get("contracts", [])
            )
            rest += cp.sum_squares(
                cp.multiply(np.sqrt(firm["slope"] / 2 * weights), total - covered)
            )
        totals[seat] = total

    served = demand
    if any("slope" in product for product in products):
        slopes, served = np.array([p["slope"] for p in products]), cp.Variable(len(hours))
        rest += (weights * slopes / 2) @ cp.square(served - demand)
    balance = sum(totals.values()) == served
    problem = cp.Problem(cp.Minimize(cost + rest), [balance, *rules])
    problem.solve(solver=cp.HIGHS if whole else cp.CLARABEL, **options)
    assert problem.status == cp.OPTIMAL, problem.status
    prices = None if whole else -balance.dual_value / weights
    return Central(prices, {seat: q.value for seat, q in totals.items()}, cost.value * hours.mean())
