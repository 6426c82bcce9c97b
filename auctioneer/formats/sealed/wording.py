"""A sealed-bid case, its rounds and its outcome, in words and tables for people."""

from collections.abc import Mapping

from auctioneer.formats.exhibits import Account, Exhibit, Line, Plot, Point, Summary, Tallies
from auctioneer.formats.sealed.settings import SealedCase, SealedRules
from protocol.messages import Fields
from scenarios.errors import counted
from scenarios.months import parse_month, span_name

_PAID = {"first": "its own price", "second": "the second lowest price"}


def describe(case: SealedCase) -> list[str]:
    rules, contract = case.rules, case.contract
    payment = f"The lowest bid wins, and is paid {_PAID[rules.payment]}. A draw settles a tie."
    if rules.payment == "second":
        lone = "its own price" if rules.reserve_price is None else "the reserve price"
        payment += f" A lone bidder is paid {lone}."
    period = ""
    if contract.start and contract.months:
        period = f"{span_name(parse_month(contract.start), contract.months)}, "
    lines = [
        payment,
        _describe_reserve(rules),
        "A seat that sends nothing abstains.",
        f"Product {contract.name}: {period}{counted(contract.demand, 'lot')}, all to one seat.",
    ]
    if any(seat.walk_in for seat in case.seats):
        lines.append("The robot of an empty walk-in seat abstains.")
    return lines


def _describe_reserve(rules: SealedRules) -> str:
    if rules.reserve_price is None:
        return "There is no reserve price, and one round."
    reserve = f"The reserve price, which is public, is {rules.reserve_price:,.2f}."
    if rules.max_rounds == 1:
        unused = ", as max_rounds is 1: reserve_step is not used" * bool(rules.reserve_step)
        return f"{reserve} If nobody bids, the auction ends{unused}."
    return (
        f"{reserve} If nobody bids, it rises by {rules.reserve_step:,.2f} and the auction repeats, "
        f"up to {rules.reserve_after(rules.max_rounds - 1):,.2f} in round {rules.max_rounds}."
    )


def summarise(case: SealedCase, outcome: Fields, labels: Mapping[str, str]) -> Summary:
    bids, unit = outcome["bids"], f"{case.currency}/MWh"
    award = Exhibit(
        ["Product", "Winner", "Lots", "Its bid", "Price paid"],
        [
            [
                won["product"],
                labels[won["bidder"]],
                f"{won['quantity']:,}",
                f"{bids[0]['price']:,.2f}",
                f"{won['price']:,.2f}",
            ]
            for won in outcome["awards"]
        ]
        or [[case.contract.name, "nobody", "0", "-", "-"]],
        "The award",
        f"In {unit}, and lots of 1 average MW.",
        text_columns=2,
    )
    ranking = Exhibit(
        ["Seat", "Bid", "Above the lowest"],
        [
            [labels[b["bidder"]], f"{b['price']:,.2f}", f"{b['price'] - bids[0]['price']:,.2f}"]
            for b in bids
        ],
        "The bids",
        f"In {unit}, from {len(bids):,} of {counted(len(case.seats), 'seat')}. "
        "The seats were told only the price paid.",
    )
    return Summary(_reason(case, outcome), [award, ranking] if bids else [award])


def _reason(case: SealedCase, outcome: Fields) -> str:
    rules, prices = case.rules, [bid["price"] for bid in outcome["bids"]]
    if outcome["status"] == "cancelled":
        return "the operator cancelled it, so nothing was awarded"
    if not prices:
        last = rules.reserve_after(rules.max_rounds - 1)
        return "nobody bid" + ("" if last is None else f" within the reserve price of {last:,.2f}")
    if (tied := prices.count(prices[0])) > 1:
        return f"{tied:,} seats tied for the lowest bid, and the draw chose one of them"
    if len(prices) > 1:
        return f"the lowest of {len(prices):,} bids won, and is paid {_PAID[rules.payment]}"
    at_reserve = rules.payment == "second" and rules.reserve_price is not None
    return f"the only bid won, and is paid {'the reserve price' if at_reserve else _PAID['first']}"


def recount(case: SealedCase, tallies: Tallies) -> Account:
    paragraphs = [
        "In a sealed-bid auction, each seller names one price for the whole contract, or abstains, "
        "and sees no other bid. The lowest price wins. This is a "
        f"{case.rules.payment}-price auction: the winner is paid {_PAID[case.rules.payment]}."
    ]
    rounds = {number: tally[0] for number, tally in tallies.items()}
    rows = [
        [
            str(number),
            "none" if row["reserve_price"] is None else f"{row['reserve_price']:,.2f}",
            f"{row['bids']:,}",
            f"{row['price']:,.2f}" if row["bids"] else "-",
        ]
        for number, row in rounds.items()
    ]
    exhibit = Exhibit(["Round", "Reserve price", "Bids", "Price paid"], rows, "The rounds")
    plots = []
    if len(rounds) > 1:
        silent = sum(not row["bids"] for row in rounds.values())
        paragraphs.append(
            f"Nobody bid in {counted(silent, 'round')}. Each repeat raised the reserve price, "
            f"which is the most that buyers will pay, by {case.rules.reserve_step:,.2f}."
        )
        reserves = Line("Reserve price", [Point(n, r["reserve_price"]) for n, r in rounds.items()])
        paid = [Point(number, row["price"]) for number, row in rounds.items() if row["bids"]]
        unit = f"{case.currency}/MWh"
        plots.append(Plot("The reserve by round", unit, [reserves], paid, "Price paid", wide=True))
    return Account(paragraphs, plots, [exhibit] if rows else [])
