"""A spot market's pages, in a real browser."""

import re

from tests.auctioneer.web.browser import expect, fits, in_round, link_of, press, says
from tests.processes import Operator
from tests.spot_cases import DAY, write_spot

MARKUP = "<img src=x onerror=alert(1)>"


def test_two_phones_undercut_withdraw_and_settle(start, visit, tmp_path, out):
    write_spot(tmp_path, DAY[:2], {"a": None, "b": None})
    start("serve", tmp_path, "--out", out, "--port", 0, "--stay").listening_on()
    a, b = visit(link_of("a", out)), visit(link_of("b", out), locale="es-ES")
    operator = Operator(out)
    console = visit(f"{operator.base}console#token={operator.keys['token']}")

    def submit(page, name):
        expect(page.get_by_role("button", name=name)).not_to_have_attribute("aria-disabled", "true")
        press(page, name)

    in_round(a, 1)
    a.get_by_role("textbox", name="Another unit's name").fill(MARKUP)
    press(a, "Add")
    a.get_by_role("textbox", name="Quantity in night").fill("1000")
    a.get_by_role("textbox", name="Price in night").fill("80.5")
    submit(a, "Submit bid")
    expect(a.get_by_role("alert")).to_contain_text("prices may only fall, so ask at most 80.00")
    a.get_by_role("textbox", name="Price in night").fill("40")
    press(a, "Copy the first row")
    submit(a, "Submit bid")
    says(a, f"Bid accepted: {MARKUP}, 1,000 MW at 40.00 in night")
    b.get_by_role("textbox", name="Cantidad en day").fill("600,5")
    b.get_by_role("textbox", name="Precio en day").fill("39,25")
    b.reload()
    expect(b.get_by_role("textbox", name="Cantidad en day")).to_have_value("600,5")
    submit(b, "Enviar oferta")

    says(a, "Sold 699.5 MW at 40.00")
    press(a, "Undercut where unsold")
    says(a, "lowers 2 prices for good")
    submit(a, "Submit bid")
    says(b, "Vendió 600,5 MW a 40,00")
    b.get_by_role("textbox", name="Cantidad en day").fill("500")
    says(b, "siguen ofertados")
    submit(b, "Enviar oferta")

    says(b, "a 39,50, de ellos 100,5 forzados")
    assert fits(a) and fits(b) and "39.25" not in a.content()
    in_round(a, 3)
    submit(a, "Submit bid")
    submit(b, "Enviar oferta")
    says(a, "221,200.00")  # 700 MW for 8 h at 39.50
    says(console, "Forced output is 1,206 MWh")
    for key, texts in a.evaluate("async () => (await import('/format/words.js')).WORDS").items():
        blanks = {frozenset(re.findall(r"\{(\w+)", text)) for text in texts}
        assert (len(texts), len(blanks)) == (3, 1), key


def test_an_idle_pump_buys_nothing_and_the_chart_skips_voided_rounds(start, visit, tmp_path, out):
    write_spot(tmp_path, DAY[:1], {"a": None})
    start("serve", tmp_path, "--out", out, "--port", 0).listening_on()
    page = visit(link_of("a", out))
    drawn = page.evaluate(
        """async () => {
          const { BidForm } = await import("/format/form.js");
          const { pricePlot } = await import("/format/board.js");
          const step = { night: { price: 50, quantity: 70 } };
          const call = { prices: { night: 50 }, decrement: 1, opening_price: 80,
                         accepted: {}, forced: {}, previous: { pump: step }, loads: { pump: 70 } };
          const auction = { currency: "$", products: [{ name: "night", hours: 8, demand: 700 }] };
          const form = new BidForm({ auction });
          form.open({ call });
          const kept = form.read().offer.loads;
          form.units[0][1][0][0] = "";
          const history = [1, 4, 5].map((round) => ({ round, call }));
          const rounds = pricePlot(history, auction).lines[0].points.map(([round]) => round);
          return { kept, cleared: form.read().offer, rounds };
        }"""
    )
    assert drawn == {"kept": {"pump": 70}, "cleared": {"units": {}}, "rounds": [0, 1, 4]}
