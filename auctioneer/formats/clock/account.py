"""The course of a clock's rounds, in words and plots."""

from collections.abc import Iterator

from auctioneer.formats.clock.settings import ClockCase
from auctioneer.formats.exhibits import Account, Exhibit, Line, Plot, Point, Tallies
from protocol.messages import Fields
from scenarios.errors import counted

HOW_IT_WORKS = (
    "In a descending clock, sellers compete for contracts. Each round the auctioneer calls a price "
    "for each product, and every seller says how many lots (of 1 average MW) it would sell at "
    "those prices. A price falls while its product has more lots on offer than the buyers want. "
    "Sellers may then switch or withdraw lots, but never {activity}."
)


def recount(case: ClockCase, tallies: Tallies) -> Account:
    activity = "contradict an earlier bid" if case.rules.reveals_preference else "raise their total"
    introduction = HOW_IT_WORKS.format(activity=activity)
    if not tallies:
        return Account([introduction], [], [])
    courses = {
        product.name: {number: tally[index] for number, tally in tallies.items()}
        for index, product in enumerate(case.products)
    }
    prices = [Line(name, _points(course, "price")) for name, course in courses.items()]
    plots = [Plot("Prices by round", f"{case.currency}/MWh", prices, wide=len(courses) > 1)]
    totals = {number: _total(tally) for number, tally in tallies.items()}
    plots += [_balance(f"Supply and demand: {name}", course) for name, course in courses.items()]
    if len(courses) > 1:
        plots.append(_balance("Supply and demand: all products", totals))
    reductions = [
        [str(number), row["product"], f"{row['price']:,.2f}", *(f"{row[key]:,}" for key in _LOTS)]
        for number, tally in tallies.items()
        for row in tally
        if _reduced(row)
    ]
    exhibit = Exhibit(
        ["Round", "Product", "Price", "Supply", "Demand before", "Demand after"],
        reductions,
        "Demand reductions",
        "Supply fitted within demand while the price was above the reserve, which is the most that "
        "buyers will pay. So demand was cut below supply, to keep the price falling.",
        text_columns=2,
    )
    paragraphs = [introduction, _story(totals, len(reductions)), *_under_options(tallies)]
    return Account(paragraphs, plots, [e for e in (exhibit, _denials(tallies)) if e.rows])


def _denials(tallies: Tallies) -> Exhibit:
    before = dict[str, int]()
    rows = []
    for number, tally in tallies.items():
        for row in tally:
            if (denied := row.get("denied", 0)) != before.get(row["product"], 0):
                rows.append([str(number), row["product"], f"{row['price']:,.2f}", f"{denied:,}"])
            before[row["product"]] = denied
    return Exhibit(
        ["Round", "Product", "Clock price", "Denied lots"],
        rows,
        "Denied lots",
        "Each change in the lots held against their sellers' bids, to keep demand covered.",
        text_columns=2,
    )


def _under_options(tallies: Tallies) -> Iterator[str]:
    number, last = max(tallies.items())
    if denied := sum(row.get("denied", 0) for row in last):
        yield (
            f"When the clock stopped, {counted(denied, 'lot')} had been denied their exit, since "
            "demand would not have been covered without them. A product that holds such lots "
            "is priced at the highest of their exit prices, which can be above its clock's."
        )
    if last[0].get("phase") == 2:
        yield f"Round {number} was Phase 2: a sealed round among the lots that closed the clock."


_LOTS = ("supply", "demand", "demand_after")


def _total(tally: list[Fields]) -> Fields:
    return {key: sum(row[key] for row in tally) for key in _LOTS}


def _reduced(row: Fields) -> bool:
    return bool(row["demand_after"] < row["demand"])


def _points(course: dict[int, Fields], key: str) -> list[Point]:
    return [Point(number, row[key]) for number, row in course.items()]


def _balance(title: str, course: dict[int, Fields]) -> Plot:
    lines = [
        Line("Supply", _points(course, "supply")),
        Line("Demand", _points(course, "demand"), dashed=True),
    ]
    cuts = [Point(number, row["demand_after"]) for number, row in course.items() if _reduced(row)]
    return Plot(title, "lots", lines, cuts, "Demand reduced", from_zero=True)


def _story(totals: dict[int, Fields], reductions: int) -> str:
    first, last = min(totals), max(totals)
    story = (
        f"In round {first}, sellers offered {counted(totals[first]['supply'], 'lot')} "
        f"for a demand of {totals[first]['demand']:,}."
    )
    if last > first:
        story += (
            f" In round {last}, they offered {totals[last]['supply']:,} "
            f"for a demand of {totals[last]['demand']:,}."
        )
    cuts = f"reduced {counted(reductions, 'time')}" if reductions else "never reduced"
    return f"{story} Demand was {cuts}."
