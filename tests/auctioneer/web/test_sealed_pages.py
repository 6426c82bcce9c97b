"""A sealed-bid auction's pages, in a real browser."""

from tests.auctioneer.web.browser import expect, fits, in_round, link_of, press, says
from tests.processes import Operator
from tests.sealed_cases import REPEATS, write_sealed

MARKUP = "<img src=x onerror=alert(1)>"


def test_two_phones_abstain_and_then_bid_under_a_raised_reserve(start, visit, tmp_path, out):
    write_sealed(tmp_path, REPEATS + 'payment = "second"', seats="ab")
    file = tmp_path / "auction.toml"
    file.write_text(file.read_text().replace("supply", MARKUP))
    start("serve", tmp_path, "--out", out, "--port", 0, "--stay").listening_on()
    a, b = visit(link_of("a", out)), visit(link_of("b", out), locale="pt-BR")
    operator = Operator(out)
    console = visit(f"{operator.base}console#token={operator.keys['token']}")

    in_round(a, 1)
    says(a, MARKUP)
    press(a, "Submit bid")  # an empty field is no abstention
    expect(a.get_by_role("alert")).to_contain_text("Type a price")
    price = a.get_by_role("textbox", name="Your price")
    price.fill("60.01")
    price.press("Enter")
    expect(a.get_by_role("alert")).to_contain_text("The reserve price is 60.00")
    price.focus()
    for key in ("Tab", "Space", "Tab", "Enter"):
        a.keyboard.press(key)
    says(a, "Bid accepted: abstention")
    b.get_by_role("checkbox", name="Eu me abstenho").check()
    press(b, "Enviar lance")

    says(b, "Ninguém deu lance até 60,00")
    b.get_by_role("textbox", name="Seu preço").fill("58,73")
    press(b, "Enviar lance")
    says(b, "Lance aceito: 58,73")
    b.reload()
    expect(b.get_by_role("textbox")).to_have_value("58,73")
    assert fits(a) and fits(b)
    in_round(a, 2)
    price.fill("61.5")
    price.press("Enter")

    says(a, "You won nothing")
    expect(b.get_by_role("region", name="O que você vendeu")).to_contain_text("61,50")
    assert "58.73" not in a.content()
    says(console, "the lowest of 2 bids won")
    says(console, "58.73")
