"""A day-ahead auction in a real browser."""

import wattclock
from tests.auctioneer.web.browser import expect, fits, in_round, link_of, press, says
from tests.day_ahead import AUCTION, write_case
from tests.processes import Operator


def test_two_people_bid_by_keyboard_and_in_portuguese(start, visit, tmp_path, out):
    case = write_case(tmp_path / "case", AUCTION + "blocks = [{ quantity = 30, cost = 20.5 }]")
    host = start("serve", case, "--out", out, "--port", 0, "--stay")
    host.listening_on()
    north, south = visit(link_of("north", out)), visit(link_of("south", out), locale="pt-BR")
    in_round(north, 1)
    north.get_by_role("textbox", name="Quantity of step 1").focus()
    for key in (*"40", "Tab", *"1,000", "Tab", "Tab", "Enter", *"25", "Tab", *"60.125", "Enter"):
        north.keyboard.press(key)
    expect(north.get_by_role("alert")).to_contain_text("step 1: type a price")
    north.reload()  # the draft is kept
    north.get_by_role("textbox", name="Price of step 1").fill("10")
    press(north, "Submit bid")
    says(north, "Bid accepted: 40 MWh at 10.00; 25 MWh at 60.125 in every product.")

    south.get_by_role("checkbox").uncheck()
    hour = south.get_by_role("group", name="hour-2")
    expect(hour.get_by_role("textbox", name="Preço do bloco 1")).to_have_value("20,5")
    hour.get_by_role("textbox", name="Quantidade do bloco 1").fill("30,5")
    press(south, "Enviar lance")
    expect(south.get_by_role("alert")).to_contain_text("no máximo 30 MWh")
    assert fits(south) and "60,125" not in south.content()
    hour.get_by_role("button", name="Remover o bloco 1").click()
    press(south, "Enviar lance")

    says(north, "3,908.13")  # 65 MWh at 60.125, with supply short
    console = visit(Operator(out).keys["console"], {"width": 1280, "height": 720})
    expect(console.get_by_role("img", name="Supply and demand: hour-2")).to_be_visible()
    host.read_until("Journal digest")
    assert wattclock.verify(out).prices == {"hour-1": 20.5, "hour-2": 60.125}
