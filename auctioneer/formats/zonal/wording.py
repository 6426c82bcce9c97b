"""A zonal case and its outcome, in words and tables for people."""

from collections import Counter
from collections.abc import Mapping

from auctioneer.formats.exhibits import Exhibit, Summary
from auctioneer.formats.zonal.allocation import tolerance
from auctioneer.formats.zonal.outcome import paid_an_hour
from auctioneer.formats.zonal.settings import Line, ZonalCase
from protocol.messages import Fields
from scenarios.errors import counted, listed

_MIXED = (
    "An award is a mix of the seat's own bids. Make-whole repays the most that the seat could lose "
    "by that, against its last bid."
)
_IN_THE_CORE = (
    "The payments have the largest total that no coalition could undercut, and are nearest to "
    "Vickrey's."
)
_UNPROVEN = (
    "The solver's time ran out, so the winners may not be the cheapest, nor the payments in the "
    "core."
)


def describe(case: ZonalCase) -> list[str]:
    rules = case.rules
    lines = [
        f"Prices follow the {rules.update} update, by at most {rules.max_step:,.2f} a step and up "
        f"to {case.price_cap:,.2f}, for at most {counted(rules.last_round, 'round')}.",
        "No bid may contradict an earlier one. "
        "A missed bid repeats the last, or the nearest valid one.",
        "It closes once prices have settled, and a mix of each seat's own bids balances every "
        f"zone with a gap of at most {tolerance(case):,.2f} an hour. Such mixes bind the seats.",
        f"{counted(len(case.zones), 'zone')} ({listed(case.zones, 12)}), "
        f"over {counted(case.hours, 'hour')}.",
    ]
    if rules.proxy:
        lines.append("A proxy phase follows: the cheapest packages win, and get core payments.")
    for line in case.lines:
        factors = listed((f"{zone} {factor:.3g}" for zone, factor in line.factors.items()), 12)
        forward, backward = map(_span, line.limits(case.hours))
        lines.append(
            f"Line {line.name}: {forward} MW forward, {backward} backward; factors {factors}"
        )
        if len(case.lines) >= len(case.zones) > 2 and _is_ever_shut(line, case.hours):
            lines.append(
                "    Warning: whole lots can seldom put exactly 0 MW on a line of a mesh, so there "
                "may be no awards. For a line that is out, remove it and renew the others' factors"
            )
    for p in case.products:
        reserve = f", reserve {case.reserve_price(p):,.2f}" * rules.proxy
        lines.append(
            f"Product {p.name}: {p.profile} in {p.zone}, demand {p.demand:,}, "
            f"from {p.start_price:,.2f}{reserve}"
        )
    return lines


def _is_ever_shut(line: Line, hours: int) -> bool:
    return any(
        forward == backward == 0 for forward, backward in zip(*line.limits(hours), strict=True)
    )


def _span(values: list[float]) -> str:
    return " to ".join(dict.fromkeys(f"{value:,.0f}" for value in (min(values), max(values))))


def summarise(case: ZonalCase, outcome: Fields, labels: Mapping[str, str]) -> Summary:
    won, bought = Counter[tuple[str, str]](), Counter[str]()
    for award in outcome["awards"]:
        won[award["bidder"], award["product"]] += award["quantity"]
        bought[award["product"]] += award["quantity"]
    by_product = {"Net export": "net_exports", "Shortfall": "shortfall", "Surplus": "surplus"}
    by_product = {title: key for title, key in by_product.items() if key in outcome}
    note = "In lots of 1 average MW."
    if "payments" in outcome:
        note += " The prices are the clock's. The winners get their packages' payments instead."
    elif outcome["gap"] is not None:
        note += f" The gap is {_money(case, outcome['gap'])} an hour: by the bids, no other "
        note += "allocation of whole lots could save more."
    prices = Exhibit(
        ["Product", "Zone", f"Price ({case.currency}/MWh)", "Demand", "Bought", *by_product],
        [
            [
                *(p.name, p.zone, f"{outcome['prices'][p.name]:,.2f}"),
                *(f"{p.demand:,}", f"{bought[p.name]:,}"),
                *(f"{outcome[key][p.name]:,.7g}" for key in by_product.values()),
            ]
            for p in case.products
        ],
        "Final prices",
        note,
        text_columns=2,
    )
    exhibits = [prices]
    if outcome["awards"]:
        exhibits += [_lines(case, outcome)] if case.lines else []
        exhibits.append(_awards(case, outcome, labels, won))
    return Summary(_reason(case, outcome), exhibits)


def _money(case: ZonalCase, amount: float) -> str:
    return f"{case.currency} {amount:,.2f}"


def _lines(case: ZonalCase, outcome: Fields) -> Exhibit:
    def row(line: Line) -> list[str]:
        flows, (forward, backward) = outcome["flows"][line.name], line.limits(case.hours)
        room = [
            min(f - flow, b + flow) for flow, f, b in zip(flows, forward, backward, strict=True)
        ]
        full, price = sum(left < 1 for left in room), outcome["line_prices"][line.name]
        return [
            line.name,
            *map(_span, (flows, forward, backward)),
            f"{full:,} of {case.hours:,}",
            f"{price:,.2f}",
        ]

    rent = outcome["congestion_rent"]
    return Exhibit(
        [
            "Line",
            "Flow (MW)",
            "Forward limit",
            "Backward limit",
            "Hours full",
            f"Line price ({case.currency}/MWh)",
        ],
        [row(line) for line in case.lines],
        "Lines and congestion rent",
        f"The congestion rent is {_money(case, rent)} an hour, or "
        f"{_money(case, rent * case.hours)} over the {counted(case.hours, 'hour')}: what buyers "
        "pay at their zones' prices, less what sellers get at theirs. A line's price is the saving "
        "from 1 MW more of it in every hour. A line counts as full within 1 MW.",
    )


def _awards(
    case: ZonalCase, outcome: Fields, labels: Mapping[str, str], won: Counter[tuple[str, str]]
) -> Exhibit:
    sums = {"Make-whole": outcome["make_whole"]}
    note = _MIXED
    if "payments" in outcome:
        sums = {"Cost": outcome["package_costs"], "Vickrey": outcome["vickrey"]}
        note = _IN_THE_CORE if outcome["proven"] else _UNPROVEN
    sums["Paid"] = paid_an_hour(outcome)
    rows = []
    for label, seats in [
        *((labels[s.name], [s.name]) for s in case.seats),
        ("All seats", list(outcome["make_whole"])),
    ]:
        lots = (f"{sum(won[seat, p.name] for seat in seats):,}" for p in case.products)
        money = (f"{sum(own.get(seat, 0) for seat in seats):,.2f}" for own in sums.values())
        rows.append([label, *lots, *money])
    columns = ["Seat", *(p.name for p in case.products), *sums]
    return Exhibit(
        columns, rows, "Awards", f"Lots, and {case.currency} an hour. {note}", has_total=True
    )


def _reason(case: ZonalCase, outcome: Fields) -> str:
    if outcome["status"] == "cancelled":
        return "the operator cancelled it, so nothing was awarded"
    if outcome["status"] == "stopped":
        return "the operator stopped it, so the best mix of the bids until then was awarded"
    short = sum(outcome["shortfall"].values())
    reason = "prices had settled, and the bids could balance every zone within the lines' limits"
    if outcome["status"] == "round_limit":
        reason = (
            f"it did not converge within its limit of {counted(case.rules.last_round, 'round')}"
        )
    if "payments" in outcome:
        reason += "; the proxy phase then chose the winners"
        return (
            reason
            + f", and left a shortfall of {counted(short, 'lot')} to the reserve supplier"
            * bool(short)
        )
    if outcome["gap"] is None:
        return (
            f"{reason}. No mix of the bids was found to balance the zones, so nothing was awarded"
        )
    if outcome["status"] == "round_limit":
        reason += ". The awards are the best mix of the bids, but the prices are not an equilibrium"
    elif short:
        reason = "prices had settled"
    where = " at the price cap" * (outcome["status"] == "closed")
    return reason + f", with a shortfall of {counted(short, 'lot')}{where}" * bool(short)
