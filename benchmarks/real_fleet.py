"""Price takers in the spot market, beside a central unit commitment, on a file of pglib-uc.

Both get the same simplified fleet: a straight cost line from minimum to full output, the cost of a
hot start, and renewables as one free unit. Ramps, minimum times, must-run and reserves are omitted.
"""

import argparse
import json
import time
from pathlib import Path

from tests import central
from tests.spot_cases import case_of, firm_of
from wattclock import offline

GAP = 0.001


def thermal_unit(name, plant):
    low, high = plant["piecewise_production"][0], plant["piecewise_production"][-1]
    slope = (high["cost"] - low["cost"]) / (high["mw"] - low["mw"])
    cost = min(slope, high["cost"] / high["mw"])  # so that no no-load cost is below 0
    return {
        "name": name,
        "capacity": high["mw"],
        "minimum": low["mw"],
        "cost": cost,
        "no_load_cost": max(high["cost"] - cost * high["mw"], 0),
        "start_cost": plant["startup"][0]["cost"],
        "starts_on": bool(plant["unit_on_t0"]),
    }


def read_fleet(path):
    """The products, and one firm that owns every unit and takes prices."""
    data = json.loads(path.read_text("utf-8"))
    products = [
        {"name": f"h{hour}", "hours": 1, "demand": demand}
        for hour, demand in enumerate(data["demand"], 1)
    ]
    units = [thermal_unit(name, plant) for name, plant in data["thermal_generators"].items()]
    plants = data["renewable_generators"].values()
    free = [sum(hour) for hour in zip(*(p["power_output_maximum"] for p in plants), strict=True)]
    if any(free):
        shares = [mw / max(free) for mw in free]
        units.append({"name": "free", "capacity": max(free), "cost": 0, "availability": shares})
    return products, {"fleet": {"coordinated": False, "units": units}}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--opening-price", type=float, default=200)
    parser.add_argument("--decrement", type=float, default=0.5)
    given = parser.parse_args()
    products, firms = read_fleet(given.file)
    case = case_of(products, firms, opening_price=given.opening_price, decrement=given.decrement)
    began = time.process_time()
    auction = offline.play(case, [firm_of(firms["fleet"], "fleet")])
    outcome, figures = auction.outcome, auction.format.measure(case, auction.outcome)
    cost, units = figures["production_cost"], outcome["units"]
    print(
        f"market: {outcome['status']} after {auction.round} rounds, "
        f"{time.process_time() - began:.0f} s; cost {cost:,.0f}; "
        f"mean price {figures['mean_price']:.2f}; forced {figures['forced_energy']:,.0f} MWh; "
        f"{sum(len(unit['below_minimum']) for unit in units)} unit-hours below minimum; "
        f"{figures['units_at_a_loss']} units at a loss of "
        f"{-sum(min(unit['profit'], 0) for unit in units):,.0f}",
        flush=True,
    )
    began = time.process_time()
    least = central.solve(products, firms, whole=True, mip_rel_gap=GAP).cost
    print(f"central, within {GAP:.1%}: cost {least:,.0f}, {time.process_time() - began:.0f} s")
    print(f"the market costs {cost / least - 1:+.2%}")


if __name__ == "__main__":
    main()
