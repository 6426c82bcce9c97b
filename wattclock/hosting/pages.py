"""Serves the pages, and loads their server only for the first visitor: most runs have none."""

import asyncio
import importlib
from collections.abc import Callable
from typing import TYPE_CHECKING

from auctioneer.house import House
from auctioneer.keys import Links
from protocol.links.listener import Guest

if TYPE_CHECKING:
    from auctioneer.web.site import Site


class Pages:
    def __init__(self, house: House, links: Links) -> None:
        self._house = house
        self._links = links
        self._site: Site | None = None
        self._loading = asyncio.Lock()

    async def receive(self, trust: Callable[[], object]) -> Guest:
        async with self._loading:
            if self._site is None:  # on a thread, as the import would hold every bid up
                await asyncio.to_thread(importlib.import_module, "auctioneer.web.server")
            from auctioneer.web import server, site

            self._site = self._site or site.Site(self._house, self._links)
        return server.WebGuest(self._site, trust)

    async def see_out(self) -> None:
        if self._site:
            await self._site.see_feeds_out()
