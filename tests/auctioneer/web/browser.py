"""Debian's Chromium, and people who use it."""

import csv
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=20_000)

PHONE = {"width": 375, "height": 667}


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser):
    """Opens a link on a device of its own. No page may fail, or fetch from elsewhere."""
    faults, devices = [], []

    def visit(link, viewport=PHONE, before=lambda page: None, **options):
        devices.append(browser.new_context(viewport=viewport, **options))
        page = devices[-1].new_page()
        host = link.split("/")[2]
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        page.on("request", lambda r: r.url.split("/")[2] == host or faults.append(r.url))
        before(page)
        page.goto(link)
        return page

    yield visit
    for device in devices:
        device.close()
    assert faults == []


def link_of(seat, out):
    rows = csv.DictReader((out / "seats.csv").read_text("utf-8-sig").splitlines())
    return next(row["link"] for row in rows if row["bidder"] == seat)


def field(page, product):
    return page.get_by_role("spinbutton", name=product, exact=True)


def press(page, name):
    page.get_by_role("button", name=name).click()


def in_round(page, number):
    expect(page.get_by_role("heading", name=f"Round {number}", exact=True)).to_be_visible()


def bid(page, number, **lots):
    in_round(page, number)
    for product, quantity in lots.items():
        field(page, product).fill(str(quantity))
    press(page, "Submit bid")


def says(page, text):
    expect(page.locator("body")).to_contain_text(text, use_inner_text=True)


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")
