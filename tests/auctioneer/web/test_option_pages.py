"""The rules beyond the paper's, on a seat's page and through a crash, `verify` and the report."""

import wattclock
from tests.auctioneer.web.browser import bid, expect, field, fits, in_round, link_of, press, says
from tests.cases import AUCTION, write_bidder
from tests.processes import free_port

SECOND_PRODUCT = '[[products]]\nname = "B"\ndemand = 60\nstart_price = 100\nreserve_price = 100\n'


def write(folder, rules, more=""):
    auction = AUCTION.partition("[[buyers]]")[0].replace("93.17", "100")
    write_bidder(
        folder, "south", 'kind = "straightforward"\nblocks = [{lots = 50, cost = {A = 40}}]'
    )
    (folder / "auction.toml").write_text(auction.replace("round_seconds = 60", rules) + more)
    return folder


def box(page, name):
    return page.get_by_role("textbox", name=name, exact=True)


def test_exit_prices_then_a_crash_then_phase_two(start, visit, tmp_path, out):
    rules = 'exit_prices = true\nreference_factor = 1.3\ndisclosure = { kind = "exact" }'
    run = ("run", write(tmp_path, rules), "--out", out, "--web-port", free_port())
    (host := start(*run)).listening_on()
    north = visit(link_of("north", out))
    in_round(north, 1)
    north.get_by_text("The rules").click()
    says(north, "The highest prices leave first")
    bid(north, 1, A=60)
    in_round(north, 2)
    says(north, "Excess supply: 10")  # beyond the 100 lots at which the clock stops
    field(north, "A").fill("30")
    box(north, "A: price 1").fill("89")
    press(north, "Submit bid")
    expect(north.get_by_role("alert")).to_contain_text("from 90.00 to 100.00")
    box(north, "A: price 1").fill("92,5")
    press(north, "Add another price")
    box(north, "A: lots at price 2").fill("10")
    box(north, "A: price 2").fill("97")
    north.reload()
    says(north, "20 lots at")
    assert fits(north)
    press(north, "Submit bid")

    in_round(north, 3)  # the 10 lots at 97 have left, and the 20 at 92.50 set the price
    host.kill()
    host.wait()
    (host := start(*run)).listening_on()
    says(north, "Your price, from 0.00 to 92.50")
    expect(field(north, "A")).to_have_value("50")
    press(north, "Add another price")
    box(north, "A: lots at price 2").fill("20")
    box(north, "A: price 2").fill("80")
    press(north, "Submit bid")
    says(north, "Your awards")
    host.finish()
    # South undercuts 92.50 by 3% and a cent.
    awards = {(a["bidder"], a["quantity"], a["price"]) for a in wattclock.verify(out).awards}
    assert awards == {("north", 20, 80), ("south", 50, 89.71), ("north", 7, 92.5)}
    report = (out / "report.html").read_text("utf-8")
    assert "Phase 2" in report and "89.71" in report


def test_a_person_is_offered_the_nearest_valid_bid(start, visit, tmp_path, out):
    case = write(
        tmp_path, 'activity = "revealed-preference"\nclosing = "each-product"', SECOND_PRODUCT
    )
    start("run", case, "--out", out).listening_on()
    north = visit(link_of("north", out))
    bid(north, 1, A=30, B=10)
    bid(north, 2, A=35, B=20)
    expect(north.get_by_role("alert")).to_contain_text("contradicts your bid of round 1")
    press(north, "Fill in the nearest valid bid")
    press(north, "Submit bid")
    says(north, "Round 2: your bid was accepted (30 lots of A, 20 lots of B)")


def test_denied_lots_and_spains_limits_are_shown(start, visit, tmp_path, out):
    second = SECOND_PRODUCT.replace("60", "10") + "load_cap = 15\n"
    case = write(tmp_path, "protect_demand = true\nswitch_limit = 0.05", second)
    start("run", case, "--out", out).listening_on()
    north = visit(link_of("north", out))
    bid(north, 1, A=44, B=16)
    expect(north.get_by_role("alert")).to_contain_text("more than 15 lots of B")
    bid(north, 1, A=45, B=15)
    bid(north, 2, A=49, B=11)
    expect(north.get_by_role("alert")).to_contain_text("move at most 3 lots")
    bid(north, 2, A=45, B=2)
    in_round(north, 3)
    says(north, "You asked to take out 8 lots that the product still needs")
    expect(field(north, "B")).to_have_value("10")
