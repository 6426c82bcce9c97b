from tests.auctioneer.web.browser import browser, visit  # noqa: F401
