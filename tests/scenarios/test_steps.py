"""Offers and demand from files. The layouts are OMIE's, and the numbers made up."""

from pathlib import Path

import openpyxl
import pytest

from auctioneer.formats import read_case
from bidder.strategies import load_strategy
from scenarios.errors import InputError
from tests.day_ahead import AUCTION, prepared, write_case
from wattclock.offline import play

REAL = Path(__file__).parents[3] / "shared/data/omie/OfferAndDemandCurve_1_20090102.TXT"
HEAD = """\
OMIE - Mercado de electricidad;Fecha Emisión :01/01/2030 - 10:00;;02/01/2030;Mercado diario;;;;

Hora;Fecha;Pais;Unidad;Tipo Oferta;Energía Compra/Venta;Precio Compra/Venta;Ofertada (O)/Casada (C);
"""
DAY = f"""{HEAD}\
1;02/01/2030;MI;;C;1.200,5;3.000,00;O;
1;02/01/2030;MI;;V;0,1;-1,50;O;
1;02/01/2030;MI;;V;0,7;-1,50;O;
1;02/01/2030;MI;;V;1.000,0;42,10;O;
1;02/01/2030;MI;;V;900,0;42,10;C;
;;;;;;;;
{HEAD}\
2;02/01/2030;ES;;V;5,0;10,00;O;
2;02/01/2030;PT;;V;6,0;10,00;O;
;;;;;;;;
"""
QUARTERS = """\
Periodo;Fecha;Pais;Unidad;Tipo Oferta;Potencia Compra/Venta;Precio Compra/Venta;\
Ofertada (O)/Casada (C);Tipología de Oferta;
H1Q1;02/01/2030;MI;;V;1,0;7,00;O;S;
H1Q2;02/01/2030;MI;;V;2,0;8,00;O;C01;
"""
FIRST = [(-1.5, 0.8), (42.1, 1000)]


def offered(folder, text, options="", products=("hour-1", "hour-2"), offers=None):
    if text is not None:
        (folder / "bidders").mkdir(exist_ok=True)
        (folder / "bidders/x").write_bytes(text.encode("cp1252"))
    offers = offers or f'{{ file = "x"{options} }}'
    bidder = prepared(folder, f'kind = "offers"\noffers = {offers}', dict.fromkeys(products, 1))
    by_product = bidder.offer(1, {})["steps"].values()
    return [[(step["price"], step["quantity"]) for step in steps] for steps in by_product]


@pytest.mark.parametrize(
    ("text", "options", "steps"),
    [
        ("price,quantity\n50,40\n", "", [[(50, 40)]] * 2),
        ("Ofertas\n\nHora;Quantidade;Preço (R$/MWh)\n2;1.500,5;R$ 50\n", "", [[], [(50, 1500.5)]]),
        ("price;quantity\n5,369;1\n", ', decimal = ",", scale = 10', [[(53.69, 1)]] * 2),
        ("product,price,quantity\nA,1,2\nB,3,4\n", ', period = "B"', [[(3, 4)]] * 2),
        ("hour,price,quantity\n2.0,1,2\n", "", [[], [(1, 2)]]),
        ("side,price,quantity\nbuy,1,2\nSell,3,0.7999999999999999\n", "", [[(3, 0.8)]] * 2),
        (
            "bidder,product,quantity,price,voided\nnorth,hour-1,9,9,true\n"
            "north,hour-1,1,2,false\nsouth,hour-1,3,4,false\nnorth,hour-2,0,,false\n",
            "",
            [[(2, 1)], []],
        ),
        (DAY, ', zone = "PT"', [FIRST, [(10, 6)]]),
        (DAY, ', zone = "MI"', [FIRST, [(10, 11)]]),
        (DAY, ', rows = "matched", period = 1', [[(42.1, 900)]] * 2),
    ],
)
def test_tables_are_read(tmp_path, text, options, steps):
    assert offered(tmp_path, text, options) == steps


def test_omies_periods_go_by_the_products_numbers(tmp_path):
    assert offered(tmp_path, QUARTERS, products=["h1q2", "hour 01-Q1"]) == [[(8, 2)], [(7, 1)]]
    assert offered(tmp_path, DAY, ', zone = "ES"', products=["hour-1"]) == [FIRST]


def test_a_workbook_and_typed_steps_add_up(tmp_path):
    book = openpyxl.Workbook()
    for row in (["hour", "price", "quantity"], [1, 20.5, 3]):
        book.active.append(row)
    book.save(tmp_path / "x.xlsx")
    offers = '["../x.xlsx", { price = 1, quantity = 2, product = "hour-2" }]'
    assert offered(tmp_path, None, offers=offers) == [[(20.5, 3)], [(1, 2)]]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("price,quantity\n1,-2\n", "", r"line 2, column 2 \(quantity\): must be from 0"),
        ("price,quantity\n,2\n", "", "the cell is empty"),
        ("price;quantity\n1.500;2\n", "", "could have decimals or thousands"),
        ("cost,quantity\n1,2\n", "", "needs one column headed 'price'"),
        ("product,price,quantity\nhuor-1x,1,2\n", "", "not on sale; did you mean 'hour-1'"),
        ("when,price,quantity\nhour-1,1,2\nhour-2,1,2\n", "", "'when' names products"),
        ("type,price,quantity\nbuy,1,2\nsell,1,2\n", "", "seems to tell buyers from sellers"),
        ("plant,price,quantity\nA,1,2\nTOTAL:,1,2\n", "", "line 3.*looks like a total"),
        ("bidder,price,quantity\nnort,1,2\n", "", "no row for 'north'"),
        ("price,quantity\n1,2\n", ', rows = "matched"', "is not one of OMIE's"),
        ("price,quantity\n" + "1,2\n" * 10_001, "", "at most 20,000 steps"),
        (DAY, "", 'period 2 has curves for ES, PT; .* zone = "ES" or "PT" or "MI"'),
        (DAY, ', rows = "matched"', "no period for hour-2"),
        (DAY.replace("2;02/01", "2;03/01"), "", "keep one day's rows"),
        (DAY.replace("42,10;C", "42,10;X"), "", "neither O .* nor C"),
        (QUARTERS, "", "has rows for H1Q1, H1Q2, but none for hour-1, hour-2"),
    ],
    ids=lambda value: value[:24],
)
def test_a_doubtful_table_is_refused(tmp_path, text, options, words):
    with pytest.raises(InputError, match=words):
        offered(tmp_path, text, options)


@pytest.mark.skipif(not REAL.exists(), reason="OMIE's published file is not here")
@pytest.mark.parametrize(
    ("rows", "price", "volume"), [("matched", 5.369, 25312.1), ("offered", 4.994, 25347.1)]
)
def test_a_real_hour_clears_as_omie_published(tmp_path, rows, price, volume):
    source = f"{{ file = '{REAL}', rows = '{rows}' }}"
    auction = AUCTION.replace("= 50", f"= {source}").replace('[[products]]\nname = "hour-2"', "")
    auction = auction.replace("demand = 100", "")
    write_case(tmp_path, auction, north=f'kind = "offers"\noffers = {source}')
    north = load_strategy(tmp_path / "bidders/north.toml", {})
    outcome = play(read_case(tmp_path / "auction.toml"), [north]).outcome
    assert (outcome["prices"], outcome["volumes"]) == ({"hour-1": price}, {"hour-1": volume})
