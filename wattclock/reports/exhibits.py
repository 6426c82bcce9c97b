"""The tables that every format's report has."""

from collections import defaultdict
from collections.abc import Mapping

from auctioneer.formats.exhibits import Exhibit
from auctioneer.record import Record, read_acts
from protocol.messages import Fields

MOST_BUYERS_ACROSS = 8


def contracts(signed: list[Fields], labels: Mapping[str, str]) -> Exhibit:
    title = "Contracts"
    note = "Each award is split among the buyers in proportion to their demand, in average MW."
    buyers = list(dict.fromkeys(contract["buyer"] for contract in signed))
    if len(buyers) > MOST_BUYERS_ACROSS:
        rows = [
            [
                labels[c["seller"]],
                c["buyer"],
                c["product"],
                f"{c['price']:,.2f}",
                f"{c['quantity']:,.3f}",
            ]
            for c in signed
        ]
        return Exhibit(["Seller", "Buyer", "Product", "Price", "Quantity"], rows, title, note, 3)
    shares: dict[tuple[str, ...], dict[str, float]] = defaultdict(dict)
    for c in signed:
        shares[labels[c["seller"]], c["product"], f"{c['price']:,.2f}"][c["buyer"]] = c["quantity"]
    rows = [
        [*award, *(f"{split.get(b, 0):,.3f}" for b in buyers)] for award, split in shares.items()
    ]
    return Exhibit(["Seller", "Product", "Price", *buyers], rows, title, note, text_columns=2)


def missed_bids(record: Record, labels: Mapping[str, str]) -> Exhibit:
    rows = [
        [_round(entry.round, record), labels[entry.seat]]
        for entry in record.journal.entries("unsent")
        if entry.fields["source"] == "default"
    ]
    note = "These seats had to bid and sent nothing in time, so the rules' default stood for them."
    note = note if rows else "No seat missed a bid."
    return Exhibit(["Round", "Seat"], rows, "Missed bids", note, text_columns=2)


def operators_acts(record: Record) -> Exhibit:
    rows = [
        [clock_time(at), _round(number, record) if number else "", act.describe()]
        for at, number, act in read_acts(record.journal)
    ]
    note = "" if rows else "The operator did not step in."
    return Exhibit(
        ["Time (UTC)", "Round", "Act"], rows, "The operator's acts", note, text_columns=3
    )


def clock_time(at: str) -> str:
    return at[:19].replace("T", " ")


def _round(number: int, record: Record) -> str:
    return f"{number} (voided)" if number in record.voided else str(number)
