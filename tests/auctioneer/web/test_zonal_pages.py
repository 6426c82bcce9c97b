"""A zonal auction's pages, in a real browser."""

import json
import re

from tests.auctioneer.web.browser import bid, expect, field, fits, in_round, link_of, press, says
from tests.processes import Operator
from tests.zonal_cases import write_zonal

MARKUP = "<img src=x onerror=alert(1)>"
BRIEF = 'costs = { products = ["S"], linear = [20], quadratic = [[0.1]], capacity = 500 }'


def test_two_phones_bid_lots_and_then_packages(start, visit, tmp_path, out):
    changes = ('name = "N"', f"name = {json.dumps(MARKUP)}"), ('"south"', f'"south"\n{BRIEF}')
    write_zonal(tmp_path, "proxy = true\nmax_rounds = 2", *changes, bidders=())
    start("serve", tmp_path, "--out", out, "--port", 0, "--stay").listening_on()
    north, south = visit(link_of("north", out)), visit(link_of("south", out), locale="es-ES")
    console = visit(Operator(out).keys["console"])

    says(south, "Ronda 1")
    field(south, "S").fill("600")
    says(south, "solo tienes 500")
    field(south, "S").fill("300")
    says(south, "el siguiente cuesta 50,00")
    says(south, "4500,00 por hora")  # 300 x 50, less 300 x 35
    press(south, "Enviar oferta")
    bid(north, 1, **{MARKUP: 400})

    bid(north, 2, **{MARKUP: 410})
    expect(north.get_by_role("alert")).to_contain_text("contradicts your bid of round 1")
    press(north, "nearest valid bid")
    press(north, "Submit bid")
    says(north, f"Bid accepted: 400 lots of {MARKUP}")
    says(south, "Ronda 2")
    field(south, "S").fill("200")
    press(south, "Enviar oferta")

    in_round(north, 3)
    press(north, "Add a package")
    field(north, MARKUP).fill("200")
    field(north, "S").fill("0")
    north.get_by_role("textbox", name="Cost").fill("4.000")
    press(north, "Submit bid")
    expect(north.get_by_role("alert")).to_contain_text("Package 1: Type a cost")
    north.get_by_role("textbox", name="Cost").fill("4000,5")
    press(north, "Submit bid")
    says(north, "Bid accepted: 200 lots")
    north.reload()
    expect(north.get_by_role("textbox", name="Cost")).to_have_value("4000,5")
    assert fits(north) and fits(south)
    press(south, "Enviar oferta")

    says(north, "Paid for your package")
    says(south, "no se habían estabilizado")
    says(console, "Flow against limits: N-S")
    words = north.evaluate("async () => (await import('/format/words.js')).WORDS")
    for key, texts in words.items():
        blanks = {frozenset(re.findall(r"\{(\w+)", text)) for text in texts}
        assert (len(texts), len(blanks)) == (3, 1), key
