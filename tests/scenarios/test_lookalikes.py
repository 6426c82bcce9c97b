"""Rows and columns that look like scenarios, and are something else."""

import pytest

from scenarios.errors import InputError
from tests.scenarios.saving import as_text

VALUES = [[1.5, 2], [3, 4]]
NAMES = ["Jan", "Fev", "Mar", "Abr", "Mai", "Jun", "Jul", "Ago", "Set", "Out", "Nov", "Dez"]


@pytest.mark.parametrize(
    "title",
    [
        *("Mean price", "Média das séries", "Valor esperado", "CVaR 95%", "VaR95", "Percentil 5"),
        *("25%", "count", "Nº de horas", "Estágio", "Remarks"),
    ],
)
def test_a_statistic_or_a_key_is_no_scenario(read, title):
    rows = [["month", "s1", "s2", title], ["2025-01", 1.5, 2, 9], ["2025-02", 3, 4, 9]]
    for table in (read(as_text(rows)), read(as_text(zip(*rows, strict=True)))):
        assert table.values.tolist() == VALUES and title in table.notes[0]


@pytest.mark.parametrize(
    "content",
    [
        "month,Var1,Var2\n2025-01,1.5,2\n2025-02,3,4",
        "month,Low,Expected\n2025-01,1.5,2\n2025-02,3,4",
        "data,mes,ano,a,b\n2025-01-01,1,2025,1.5,2\n2025-02-01,2,2025,3,4",
        "início,fim,a,b\n2025-01-01,2025-01-31,1.5,2\n2025-02-01,2025-02-28,3,4",
        "Ano: 2025\nmês,a,b\njan/25,1.5,2\nfev/25,3,4\nTotal 2025,4.5,6",
        "s,jan/25,fev/25,Total 2025,Obs.\n1,1.5,3,4.5,ok\n2,2,4,6,ok",
        "month,scenario,data\n2025-01,1,1.5\n2025-01,2,2\n2025-02,1,3\n2025-02,2,4",
        "codSubmercado,id_cenario,estagio,anoMes,cmo\n"
        "1,1,1,202501,1.5\n1,2,1,202501,2\n1,1,2,202502,3\n1,2,2,202502,4",
        '"m,a,b"\n"2025-01,1.5,2"\n"2025-02,3,4"',
        "m,a,b;;\n2025-01,1.5,2;;\n2025-02,3,4;;",
        "m,a,b\n2025-01,1.5,2\n\ufeff2025-02,\u200b3,4",
        "```csv\n2025-01,2025-02\n1.5,3\n2,4\n```\n",
    ],
)
def test_the_scenarios_alone_are_read(read, content):
    table = read(content)
    assert (table.months, table.values.tolist()) == (["2025-01", "2025-02"], VALUES)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("s,Jan,Feb\n1,1,2\n2,3,4\n\n,2,3", "line 5, column 1: names no scenario"),
        ("s,Jan,Feb\nwet,n/a,n/a\ndry,1,2", "line 2, column 2 .*'n/a' is not a number"),
        ("Jan,Feb\n#N/A,#N/A\n1,2", "line 2, column 1 .*'#N/A' is not a number"),
        ("Jan,Feb\n1,2\nJan,Feb\n3,4", "line 3: the months come again"),
        ("month,a,b\nJan,1,2\nmonth,b,a\nFeb,2,1", "line 3: this header differs"),
        ("month,patamar,a,b\nJan,1,5,6", "line 1, column 2: load blocks need"),
        ("stage,a,b\n0,1,2\n1,2,3", "line 2, column 1: '0' is not a month"),
        ("week,s1,s2\n1,1,2\n2,2,3", "these are weeks"),
        ("Jan 2025  10.5\nFeb 2025  20.5", "line 1, column 2: these are years"),
        ("value,month\n100,202501\n200,202502", "column 2: the months come last"),
        ("m,a\n2024-12-31T23:00:00Z,1\n2025-01-31T23:00:00Z,2", "is not a month"),
        ("month,scenario,prob\nJan,1,0.5\nJan,2,0.5", "no place for probabilities"),
        ("mês,Sudeste,Sul\nJan,1,2", r"several agents \(Sudeste, Sul\)"),
        ("ano,serie,Jan,Feb\n2025,1,1,2\n2025,2,1,2", "it needs January to December"),
    ],
)
def test_what_would_be_misread_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, start="2025-01")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("Geração (GWh)\nmonth,a\n2025-01,744", "mentions GWh"),
        ("month,1,2,3,4,5,Base\n2025-01,1,2,3,4,5,6", "unlike the other scenarios: 'Base'"),
        ("s,2025-01,2025-02\nwet,1,2\nvery dry,,", "Left out as notes: 'very dry'"),
        (
            as_text([["jan/25", "fev/25", "mar/25"], *([n] * 3 for n in (1, 2, 4, 8, 10, 5))]),
            "the others' mean",
        ),
    ],
)
def test_a_suspicion_is_named(read, content, note):
    assert note in " ".join(read(content).notes)


def test_a_price_is_not_suspected_of_being_energy(read):
    assert read("R$/MWh,$ per MWh\n2025-01,744").notes == []


def test_an_agent_may_be_a_column_or_rows_and_a_column(read):
    assert read("month,north,south\n2025-01,1,2", agent="south").values.tolist() == [[2]]
    text = "month,scenario,region,price,output\n2025-01,1,SE,1,2\n2025-01,1,S,3,4"
    assert read(text, agent="S price").values.tolist() == [[3]]


@pytest.mark.parametrize(("whole", "hours"), [("TOTAL", ""), ("0", 744)])
def test_a_block_that_is_the_whole_month_counts_alone(read, whole, hours):
    text = "data,cenario,patamar,duracao_patamar,valor\n2025-01,1,1,300,10\n2025-01,1,2,444,20\n"
    assert read(f"{text}2025-01,1,{whole},{hours},30", blocks="sum").values.tolist() == [[30]]


def year_of(first):
    return range(first, first + 12)


def test_start_says_whether_years_follow_one_another(read):
    text = as_text([["Ano", *NAMES], [2020, *year_of(100)], [2021, *year_of(112)]])
    assert read(text, start="2020-01").values.tolist() == [[n] for n in range(100, 124)]
    assert read(text, start="2025-01").values.tolist() == [[n, n + 12] for n in year_of(100)]
    with pytest.raises(InputError, match=r"or each be a scenario.* --start 2020-01"):
        read(text)


@pytest.mark.parametrize("months", [NAMES, range(1, 13)])
def test_a_row_for_each_year_and_scenario(read, months):
    rows = [
        ["submercado", "ano", "série", *months, "média"],
        ["SE", 2025, 1, *year_of(100), 0],
        ["SE", "", 2, *year_of(500), 0],
        ["SE", "", "MEDIA", *year_of(300), 0],
        ["SE", 2026, 1, *year_of(112), 0],
        ["SE", "", 2, *year_of(512), 0],
    ]
    table = read(rows, "xlsx")
    assert table.months[0] == "2025-01"
    assert table.values.tolist() == [[n, n + 400] for n in range(100, 124)]
    with pytest.raises(InputError, match="has no row for 2026-01, scenario 2"):
        read(as_text(rows[:-1]))


def test_a_row_for_each_year_scenario_and_block(read):
    rows = [["ano", "serie", "pat", *NAMES], [2025, 1, 1, *year_of(0)], ["", "", 2, *[100] * 12]]
    assert read(as_text(rows), blocks="sum").values.tolist() == [[n] for n in year_of(100)]
