"""The pages, in a real browser, against a real auctioneer."""

import json
import re

import pytest
import trustme

import wattclock
from tests.auctioneer.web.browser import bid, expect, field, fits, in_round, link_of, press, says
from tests.cases import AUCTION, CLASS, write_bidder
from tests.processes import Operator

DESKTOP = {"width": 1280, "height": 720}
MARKUP = "<img src=x onerror=alert(1)>"
TWO_PRODUCTS = (
    AUCTION.replace("round_seconds = 60", "round_seconds = 600")
    .replace("77", "57")
    .partition("[[buyers]]")[0]
    + """
[[products]]
name = "B"
demand = 30
start_price = 80
reserve_price = 80

[[seats]]
name = "robot"
eligibility = 30
"""
)


def write(folder, auction):
    folder.mkdir(exist_ok=True)
    (folder / "auction.toml").write_text(auction, "utf-8")
    return folder


@pytest.fixture
def two_products(tmp_path):
    case = write(tmp_path / "two", TWO_PRODUCTS)
    write_bidder(case, "robot", 'kind = "straightforward"\nblocks = [{lots = 30, cost = {A = 85}}]')
    return case


@pytest.fixture
def host(start, two_products, out):
    host = start("run", two_products, "--out", out)
    host.listening_on()
    return host


def test_two_people_and_a_robot_play_a_whole_auction(host, visit, out):
    north, south = visit(link_of("north", out)), visit(link_of("south", out))
    in_round(north, 1)
    says(north, "100.00")
    says(north, "This bid gives up 60 lots for good.")
    bid(north, 1, A=50, B=11)
    expect(north.get_by_role("alert")).to_contain_text("at most 60 lots")
    field(north, "B").fill("1.000")
    press(north, "Submit bid")
    expect(north.get_by_role("alert")).to_contain_text("whole number")
    field(north, "A").focus()  # by keyboard alone
    for key in ("5", "0", "Tab", "1", "0", "Enter"):
        north.keyboard.press(key)
    expect(north.get_by_role("status")).to_have_text("✓ Bid accepted: 50 lots of A, 10 lots of B.")
    expect(north.get_by_role("alert")).to_have_count(0)
    bid(south, 1, A=40, B=10)

    in_round(north, 2)
    for text in ("90.00", "down 10.00", "Closed", "at least 10", "Round 1: your bid was accepted"):
        says(north, text)
    expect(field(north, "A")).to_have_value("50")
    bid(north, 2, B=9)
    expect(north.get_by_role("alert")).to_contain_text("B is closed, so you must keep your 10")
    bid(north, 2, A=45, B=10)
    says(north, "This bid gives up 5 lots for good.")
    expect(north.get_by_role("img", name="Prices by round")).to_be_visible()
    assert fits(north)

    # Its first tap closes round 2, and its second must not bid in round 3.
    in_round(south, 2)
    south.get_by_role("button", name="Submit bid").dblclick(delay=100)
    in_round(south, 3)
    expect(south.get_by_role("status")).to_contain_text("not bid in this round")
    bid(north, 3)
    bid(south, 3, A=20)
    expect(south.get_by_role("region", name="Your awards")).to_contain_text("A2080.00B1080.00")
    expect(south.get_by_role("region", name="Your history")).to_contain_text("320 at 80.00")
    assert "Waiting 13 s" not in host.finish()
    assert wattclock.verify(out).rounds == 3


def test_a_reload_lost_wifi_and_a_restart_lose_nothing(host, start, two_products, visit, out):
    north, south = visit(link_of("north", out)), visit(link_of("south", out))
    bid(north, 1, A=55)
    says(north, "Bid accepted: 55 lots of A")
    field(north, "A").fill("54")
    expect(north.get_by_role("timer")).to_have_text(re.compile("9:5[0-7]"))
    north.reload()
    in_round(north, 1)
    assert re.match("9:([0-4]|5[0-7])", north.get_by_role("timer").inner_text())
    expect(field(north, "A")).to_have_value("54")
    says(north, "Your earlier bid stands: 55 lots of A")

    north.context.set_offline(True)
    press(north, "Submit bid")
    says(north, "Not confirmed yet")
    north.context.set_offline(False)
    says(north, "Bid accepted: 54 lots of A")

    host.kill()
    host.wait()
    says(south, "Reconnecting")
    bid(south, 1, A=50)
    says(south, "Not confirmed yet")
    start("run", two_products, "--out", out)
    in_round(north, 2)
    says(north, "Round 1: your bid was accepted (54 lots of A)")
    says(south, "Round 1: your bid was accepted (50 lots of A)")


def test_a_dead_line_is_noticed_and_a_late_bid_is_reported(host, visit, out):
    lines, losing = [], False

    def relay(page_end):
        server_end = page_end.connect_to_server()
        page_end.on_message(lambda text: losing or server_end.send(text))
        server_end.on_message(lambda text: losing or page_end.send(text))
        lines.append(page_end)

    def tap(page):
        page.clock.install()
        page.route_web_socket(re.compile("/ws"), relay)

    north, operator = visit(link_of("north", out), before=tap), Operator(out)
    says(north, "Starting soon")
    operator.act("start")
    bid(north, 1, A=60)
    says(north, "Bid accepted")
    losing = True
    bid(north, 1, A=59)
    says(north, "Sending your bid")
    operator.act("close", round=1)
    north.clock.run_for(10_100)
    says(north, "Not confirmed yet")
    losing = False
    north.clock.run_for(11_000)
    says(north, "Round 1 closed before your last bid arrived, so this stood: 60 lots of A")
    assert len(lines) > 1
    operator.act("close", round=2)
    says(north, "Round 2 closed with no bid from you")


def test_offline_a_typo_does_not_cost_the_bid_before_it(host, visit, out):
    north = visit(link_of("north", out))
    Operator(out).act("start")
    in_round(north, 1)
    north.context.set_offline(True)
    bid(north, 1, A=20)
    bid(north, 1, A=200)
    north.context.set_offline(False)
    expect(north.get_by_role("alert")).to_contain_text("at most 60 lots")
    says(north, "Your earlier bid stands: 20 lots of A")


def test_the_console_runs_the_auction_and_the_projector_follows(host, visit, out):
    console = visit(Operator(out).keys["console"], DESKTOP)
    north = visit(link_of("north", out))
    says(console, "2 of 3")
    assert "token" not in console.url
    projector = visit(console.get_by_role("link", name="projector").get_attribute("href"), DESKTOP)
    press(console, "Start")
    bid(north, 1, A=60)
    expect(console.get_by_role("listitem").filter(has_text="north")).to_contain_text(
        "has bid online"
    )
    expect(console.get_by_role("listitem").filter(has_text="south")).to_contain_text(
        "awaited offline"
    )
    press(console, "Add 1 minute")
    expect(north.get_by_role("timer")).to_have_text(re.compile("1[01]:"))
    south = visit(link_of("south", out))
    press(console, "Pause")
    expect(projector.get_by_role("timer")).to_have_text("Paused")
    expect(south.get_by_role("timer")).to_have_text("Paused")
    bid(south, 1, A=50)
    says(south, "Bid accepted")
    console.get_by_label("Notice").fill(MARKUP)
    press(console, "Post")
    for page in (north, projector, console):
        says(page, MARKUP)
    in_round(north, 1)
    press(console, "Resume")

    bid(north, 2, A=58)
    says(north, "Bid accepted")
    in_round(console, 2)
    press(console, "Close the round")
    press(console, "Close it")
    says(south, "Round 2 closed with no bid from you")
    in_round(console, 3)
    expect(console.get_by_role("img", name="Supply and demand: A", exact=True)).to_be_visible()
    press(console, "Rewind…")
    console.get_by_label("Go back to").select_option("2")
    console.get_by_role("dialog").get_by_role("button", name="Rewind").click()
    in_round(south, 4)
    says(south, "this round repeats round 2")
    expect(field(south, "A")).to_have_value("50")
    expect(south.get_by_role("region", name="Your history").get_by_role("row")).to_have_count(2)
    says(projector, "90.00")
    expect(projector.get_by_text("80.00")).to_be_in_viewport(ratio=1)

    press(console, "New token: south")
    press(console, "Issue it")
    expect(south.get_by_role("alert")).to_contain_text("Ask the operator for a new one")
    says(console, link_of("south", out))
    press(console, "Done")
    in_round(visit(link_of("south", out)), 4)
    console.reload()
    Operator(out).act("new_token", seat="robot")  # its station's loss must not fail the run
    in_round(visit(link_of("robot", out)), 4)
    press(console, "End…")
    press(console, "End with no awards")
    says(north, "The operator cancelled it")
    says(projector, "The auction has ended")
    says(console, "It ended because the operator cancelled it")
    host.finish()
    assert wattclock.verify(out).status == "cancelled"


def test_a_class_joins_in_three_languages_and_is_debriefed(start, visit, tmp_path, out):
    case = write(
        tmp_path / "class", CLASS.replace("count = 2", "count = 4").replace("= 25", "= 60")
    )
    host = start("run", case, "--out", out)
    code, operator = host.read_until("Join code").split()[-1], Operator(out)
    console = visit(operator.keys["console"], DESKTOP)

    ana = visit(operator.base, locale="de-DE")
    ana.get_by_label("Join code").fill("XXXXXX")
    ana.get_by_label("Nickname").fill("<b>Ana</b>")
    press(ana, "Take a seat")
    expect(ana.get_by_role("alert")).to_contain_text("not the join code")
    ana.get_by_label("Join code").fill(code.lower())
    press(ana, "Take a seat")
    says(ana, "Your private brief")
    ana.goto(operator.base)
    ana.get_by_role("link", name="Back to your seat, <b>Ana</b>").click()

    scanned = f"{operator.base}#code={operator.keys['join_pass']}"
    joao, ines = visit(scanned, locale="pt-BR"), visit(scanned, locale="es-MX")
    for page, label, name in ((joao, "Apelido", "João"), (ines, "Apodo", "W" * 24)):
        page.get_by_label(label).fill(name)
        page.get_by_label(label).press("Enter")
    says(console, "3 of 3")
    press(console, "Start")

    says(ana, "it would earn $ 850.00 an hour")  # 10 x (90 - 30) + 10 x (90 - 65)
    says(joao, "90,00")
    assert joao.get_attribute("html", "lang") == "pt" and fits(joao) and fits(ines)
    field(joao, "Power").fill("10")
    says(joao, "abre mão de 10 lotes para sempre")
    press(joao, "Enviar lance")
    field(ines, "Power").fill("10")
    press(ines, "Enviar oferta")
    bid(ana, 1)
    says(ana, "1 of 3")
    ranking = console.get_by_role("region", name="Profits against straightforward")
    expect(ranking.get_by_role("row").nth(1)).to_have_text(
        "1<b>Ana</b> (student-1)850.00300.00+550.00"
    )
    says(console, "Competitive price 65.00")
    host.finish()
    report = visit((out / "report.html").as_uri(), DESKTOP)
    says(report, "<b>Ana</b> (student-1)")
    says(report, "student-4 (robot)")
    expect(report.locator("h1")).to_have_css("font-size", "35.2px")  # the policy lets its style in


@pytest.mark.parametrize("lost", ["format/words.js", "static/base.css"])
def test_a_page_whose_file_was_lost_loads_again(host, visit, out, lost):
    def lose_once(page):
        page.route(f"**/{lost}", lambda route: route.abort(), times=1)

    page = visit(link_of("north", out), before=lose_once)
    says(page, "Starting soon")
    expect(page.locator("body")).to_have_css("margin", "0px")


def test_a_second_device_takes_the_seat_and_the_first_can_take_it_back(host, visit, out):
    first = visit(link_of("north", out))
    says(first, "Starting soon")
    second = visit(link_of("north", out))
    press(first, "Use it here")
    expect(second.get_by_role("alert")).to_contain_text("another tab or on another device")
    says(first, "Connected")


def test_pages_use_tls_and_odd_names_stay_text(start, visit, tmp_path, out):
    trustme.CA().issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(
        tmp_path / "c.pem"
    )
    seat = "a&b=#é/+%"
    auction = TWO_PRODUCTS.replace('"B"', '"__proto__"').replace('"A"', json.dumps(MARKUP))
    case = write(tmp_path / "odd", auction.replace("north", seat).replace("Small", "x" * 100))
    start("serve", case, "--out", out, "--port", 0, "--cert", "c.pem").listening_on()
    assert link_of(seat, out).startswith("https://")
    page = visit(link_of(seat, out), ignore_https_errors=True)
    console = visit(Operator(out).keys["console"], ignore_https_errors=True)
    press(console, "Start")
    bid(page, 1, **{MARKUP: 1, "__proto__": 2})
    says(page, f"Bid accepted: 1 lot of {MARKUP}, 2 lots of __proto__")
    assert fits(page) and fits(console)


def test_every_text_has_three_languages_with_the_same_blanks(host, visit, out):
    page = visit(link_of("north", out))
    for module in ("static", "format"):
        words = page.evaluate("async (m) => (await import(`/${m}/words.js`)).WORDS", module)
        for key, texts in words.items():
            blanks = {frozenset(re.findall(r"\{(\w+)", text)) for text in texts}
            assert (len(texts), len(blanks)) == (3, 1), key
