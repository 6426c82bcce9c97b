"""An auction at work: its state, journal, round loop and reception, joined together."""

from collections.abc import Coroutine, Mapping
from typing import Any, TypeVar

from auctioneer.auction import Auction
from auctioneer.journal import Journal
from auctioneer.orders import Orders, SaveTokens
from auctioneer.reception import Reception
from auctioneer.recorder import Recorder
from auctioneer.rounds import OnTally, Rounds
from protocol.tasks import race

T = TypeVar("T")


class House:
    def __init__(
        self,
        auction: Auction,
        journal: Journal,
        tokens: Mapping[str, str],
        on_tally: OnTally = lambda number, tally: None,
        save_tokens: SaveTokens = lambda tokens: None,
    ) -> None:
        """`auction` is as the `journal` left it."""
        self.auction = auction
        self.recorder = Recorder(journal)
        auction.record = self.recorder.record
        self.rounds = Rounds(auction, self.recorder, tokens, on_tally)
        self.serve = Reception(auction, self.recorder, self.rounds).serve
        self.act = Orders(auction, self.recorder, self.rounds, save_tokens).carry_out

    async def open_for(self, *jobs: Coroutine[Any, Any, T]) -> T:
        """Keeps the journal and the heartbeats going until one of the `jobs` ends."""
        try:
            return await race(self.recorder.run(), *jobs, self.rounds.seats.keep_watch())
        finally:
            self.recorder.close()
