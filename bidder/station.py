"""A station bids for one seat or many, each on a connection of its own."""

import logging
from collections.abc import Mapping, Sequence

from bidder.client import Client, Manner
from bidder.strategies.base import Strategy
from bidder.workers import Workers
from protocol.links import Connect
from protocol.messages import Closed
from protocol.tasks import all_of
from scenarios.errors import InputError, RunError

log = logging.getLogger("wattclock.station")

Ending = Closed | InputError | RunError


async def run_station(
    strategies: Sequence[Strategy],
    tokens: Mapping[str, str],
    connect: Connect,
    manner: Manner = Manner(),  # noqa: B008  (it is frozen)
) -> dict[str, Ending]:
    """How the auction ended for each seat. The loss of one seat does not stop the others.

    Bad input that shows before a seat's first bid is raised at once, for the user to mend.
    """
    workers = Workers()
    clients = [Client(s, tokens[s.seat], connect, workers, manner) for s in strategies]

    async def hold(client: Client) -> Ending:
        try:
            return await client.run()
        except (InputError, RunError) as error:
            if isinstance(error, InputError) and not client.bidding.has_bid:
                raise
            if len(clients) > 1:  # the others may go on for hours, so say it now
                log.error("%s", error)
            return error

    try:
        endings = await all_of(map(hold, clients))
    finally:
        for strategy in strategies:
            strategy.abandon()
        workers.shutdown()
    return {client.seat: ending for client, ending in zip(clients, endings, strict=True)}
