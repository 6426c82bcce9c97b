"""NWLISTOP and SDDP files. Ours imitate the layouts with made-up numbers."""

import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import wattclock
from scenarios.errors import InputError
from tests.scenarios.saving import as_text

REAL = Path(__file__).parents[3] / "shared/data"
COST, OUTPUT = "CUSTO MARGINAL DE DEMANDA ($/MWh)", "GERACAO HIDRAULICA TOTAL (MWmes)"
# Years x series x blocks x months
CUBE = np.random.default_rng(3).uniform(0, 900, (2, 4, 3, 12)).round(2)
SHARES = np.array([0.25, 0.25, 0.5])


def listing(cube, title=COST, width=9, total=False, agent="SUDESTE"):
    blocks = cube.shape[2] > 1

    def line(keys, values):
        return f"{keys:>{11 if blocks else 6}}" + "".join(
            f"{v:{width}.2f}" for v in (*values, values.mean())
        )

    lines = ["  A made-up study, 01/2030", f"     {title}      SUBMERCADO:{agent}"]
    for year, table in enumerate(cube, 2030):
        months = "".join(f"{month:{width}}" for month in range(1, 13))
        lines += ["", f"     ANO: {year}", f"{'PAT' * blocks:>11}{months}     MEDIA "]
        for series, rows in enumerate(table, 1):
            for block, values in enumerate(rows, 1):
                lines.append(line(f"{series if block == 1 else ''}{f'{block:5}' * blocks}", values))
            lines += [line("TOTAL", rows.sum(axis=0))] * total
        lines += [
            line(f" {name:<8}", table[0, 0])
            for name in ("MEDIA", "DPADRAO", "MIN", "P5", "P95", "MAX")
        ]
    return "\n".join(lines) + "\n"


def by_month(values):
    """From years x series x months."""
    return values.transpose(0, 2, 1).reshape(-1, values.shape[1])


@pytest.fixture
def patamar(tmp_path):
    lines = [
        " NUMERO DE PATAMARES",
        " XX",
        "  3",
        "ANO   DURACAO MENSAL DOS PATAMARES DE CARGA",
        "      JAN     FEV",
    ]
    for year in (2029, 2030, 2031):
        shares = SHARES if year > 2029 else SHARES[::-1]
        lines += [
            f"{year if n == 0 else '':4}" + f"  {share:.4f}" * 12 for n, share in enumerate(shares)
        ]
    (tmp_path / "patamar.dat").write_text(
        "\n".join([*lines, " SUBSISTEMA", "   1", "   2030" + " 1.1000" * 12])
    )
    return tmp_path / "patamar.dat"


def cells_of(text):
    def cell(word):
        return (
            float(word)
            if word.replace(".", "").isdigit() and "." in word
            else int(word)
            if word.isdigit()
            else word
        )

    return [[""] + [cell(word) for word in line.split()] for line in text.splitlines()]


TRIPS = {
    "as written": lambda text: (text, "out"),
    "a workbook": lambda text: (cells_of(text), "xlsx"),
    "one column": lambda text: ([[line] for line in text.splitlines()], "xlsx"),
    "commas": lambda text: (as_text(cells_of(text)), "csv"),
    "a Brazilian CSV": lambda text: (
        as_text(cells_of(text), ";", lambda x: f"{x:g}".replace(".", ",")),
        "csv",
    ),
    "quoted lines": lambda text: (as_text([[line] for line in text.splitlines()]), "csv"),
    "decimal commas": lambda text: (text.replace(".", ","), "txt"),
}


@pytest.mark.parametrize("trip", TRIPS)
@pytest.mark.parametrize("width", [8, 12])
def test_blocks_are_combined_by_their_kind(read, patamar, trip, width):
    def values(text, **options):
        table = read(*TRIPS[trip](text), **options)
        assert (table.months[0], table.layout) == ("2030-01", "NWLISTOP listing, for SUDESTE")
        return table.values

    assert values(listing(CUBE[:, :, :1], width=width)) == approx(by_month(CUBE[:, :, 0]))
    weighted = by_month(np.einsum("ysbm,b->ysm", CUBE, SHARES))
    assert values(listing(CUBE, width=width), durations=patamar) == approx(weighted)
    for total in (False, True):
        assert values(listing(CUBE, OUTPUT, width, total)) == approx(by_month(CUBE.sum(axis=2)))


def test_values_that_touch_are_parted(read):
    cube = CUBE[:, :, :1].copy()
    cube[0, 1, 0, 3:5] = 12345.67, -1234.56
    assert read(listing(cube, width=8)).values == approx(by_month(cube[:, :, 0]))


def renamed(text, *years):
    """Gives each year's four series other names."""
    names = iter([name for year in years for name in year])
    return re.sub(r"(?m)^ {5}\d(?= +\d+\.)", lambda _: f"{next(names):6}", text)


def test_historical_series_are_followed_as_their_names_move_on(read):
    text, first = listing(CUBE[:, :, :1]), [1932, 1933, 1934, 1935]
    table = read(renamed(text, first, [1933, 1934, 1935, 1931]))
    assert table.values == approx(by_month(CUBE[:, :, 0]))
    with pytest.raises(InputError, match="2031 has other series"):
        read(renamed(text, first, [1933, 1935, 1936, 1937]))


def test_each_thermal_class_is_an_agent(read):
    def line(keys, values):
        return f"{keys:>16}" + "".join(f"{v:9.2f}" for v in (*values, values.mean()))

    lines = ["  Made up", "  GERACAO TERMICA POR CLASSES E TOTAL (MWmes)   SUBMERCADO:SUL"]
    for year, table in enumerate(CUBE, 2030):
        lines += [f"  ANO: {year}", "  CLT SERIE  IPAT  1 2 3 4 5 6 7 8 9 10 11 12  MEDIA  GTAD"]
        for code, times in ((1, 1), (13, 2)):
            for series, (first, *rest) in enumerate(table * times, 1):
                lines.append(line(f"{code} {series} 1", first) + "     0")
                lines += [line(block, values) for block, values in enumerate(rest, 2)]
            lines += [line(name, table[0, 0]) for name in ("MEDIA", "MAX")]
        lines += [line(f"TOTAL {n}", 3 * rows.sum(axis=0)) for n, rows in enumerate(table, 1)]
    text = "\n".join(lines)
    for agent, times in (("1", 1), ("13", 2), ("TOTAL", 3)):
        assert read(text, agent=agent).values == approx(times * by_month(CUBE.sum(axis=2)))
    with pytest.raises(InputError, match=r"several agents \(1, 13, TOTAL\)"):
        read(text)
    with pytest.raises(InputError, match="line 8: needs 13 values"):
        read(without(text, 8, word=6), agent="1")


def without(text, number, word=None):
    lines = text.splitlines()
    words = lines[number - 1].split()
    lines[number - 1] = "" if word is None else " ".join(words[:word] + words[word + 1 :])
    return "\n".join(lines)


BLOCKS, PLAIN = listing(CUBE, OUTPUT), listing(CUBE[:, :, :1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (listing(CUBE), "3 load blocks, which are averaged by how long.* --durations patamar.dat"),
        (listing(CUBE, "VAZAO (m3/s)"), "may add up or be averaged.* --blocks sum or mean"),
        (PLAIN + listing(CUBE[:, :, :1], agent="SUL"), r"several agents \(SUDESTE, SUL\)"),
        (PLAIN + PLAIN, "found 2030 where 2032 should come"),
        (without(PLAIN, 7, word=4), "line 7: needs 13 values after its series"),
        (without(PLAIN, 7), "2031 has other series than the first year"),
        (without(BLOCKS, 10), "series 2 has blocks 1, 3, not 1, 2, 3"),
        (without(BLOCKS, 15, word=5), "line 16: .* a value is missing"),
        (without(BLOCKS, 9, word=5), "line 9: series 1, block 2, has come before"),
        (
            PLAIN.replace(f"{CUBE[0, 1, 0, 2]:.2f}", "******"),
            r"line 7.*month 3.*'\*+' is not a number",
        ),
        (PLAIN.replace("ANO: 2031", ""), "is an ANO: line lost"),
        ("\n".join(PLAIN.splitlines()[:-6]), "breaks off"),
        (PLAIN.replace("   MEDIA \n", "   CLASSE\n"), "must have the months 1 to 12"),
    ],
    ids=lambda value: value[:30],
)
def test_a_doubtful_or_damaged_listing_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_padding_is_named_and_the_first_month_settles_it(read):
    cube = CUBE[:, :, :1].copy()
    cube[0, :, :, :7] = cube[1] = 0  # and a whole year of true zeros
    table = read(listing(cube))
    assert len(table.months) == 24 and "2030-01 to 2030-07 are 0" in table.warnings[0]
    assert "--first 2030-08" in table.warnings[0]
    assert read(listing(cube), first="2030-08").months[0] == "2030-08"
    assert read(listing(cube), first="2030-01").warnings == []


def sddp(unit, cube, agents=("SE", "S"), first=(11, 2030), stage_type=2, block_type=1):
    """`cube` is stages x scenarios x blocks. The second agent has twice the first's."""
    lines = [
        f"Varies per block?  , {block_type},Unit ,{unit:7}, {stage_type}, {first[0]}, {first[1]}",
        "Varies per sequence?    ,    1",
        f"# of agents             ,    {len(agents)}",
        "Stag,Seq.,Blck," + ",".join(f"{agent:12}" for agent in agents),
    ]
    for keys in np.ndindex(cube.shape):
        values = (f"{cube[keys] * times:10.4f}  " for times in range(1, len(agents) + 1))
        lines += [",".join([*(f"{key + 1:4}" for key in keys), *values])] * (
            not np.isnan(cube[keys])
        )
    return "\n".join(lines) + "\n"


STAGES = np.array([[[10.0, 40], [20, 20]], [[30, 60], [0, 90]]])


def test_sddp_blocks_are_combined_by_their_unit(read, tmp_path):
    (tmp_path / "duraci.csv").write_text(
        sddp("h", np.array([[[240.0, 480]], [[372, 372]]]), ["SE"])
    )
    prices = read(sddp("$/MWh", STAGES), agent="S", durations="duraci.csv")
    assert prices.months == ["2030-11", "2030-12"]
    assert prices.values == approx(2 * np.array([[30, 20], [45, 45]]))
    energy = read(sddp("GWh", STAGES, ["SE"]))
    assert energy.values == approx(np.array([[50_000 / 720, 40_000 / 720], [90_000 / 744] * 2]))
    ragged = STAGES.copy()
    ragged[0, :, 1] = np.nan
    assert read(sddp("MW", ragged, ["SE"], block_type=2)).values.tolist() == [[10, 20], [45, 45]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (sddp("GWh", STAGES), r"several agents \(SE, S\)"),
        (sddp("MW", STAGES, ["SE"]), "--durations patamar.dat or duraci.csv"),
        (sddp("GWh", STAGES, ["SE"], stage_type=1), "the stages are weekly"),
        (sddp("GWh", STAGES, ["SE"], first=(13, 2030)), "needs the first stage's month and year"),
        (without(sddp("GWh", STAGES, ["SE"]), 8), "has no row for 2030-11, scenario 2, block 2"),
        (sddp("GWh", STAGES).replace("agents             ,    2", "agents,3"), "promises 3 agents"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_doubtful_or_damaged_sddp_file_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (BLOCKS, {"blocks": "mean"}, "add up, so blocks cannot be 'mean'"),
        (listing(CUBE), {"blocks": "sum"}, "are averaged, so blocks cannot be 'sum'"),
        (BLOCKS, {"unit": "MWh"}, "it is not in MWh"),
        (sddp("GWh", STAGES, ["SE"]), {"unit": "MWh"}, "it is not in MWh"),
        (sddp("$/MWh", STAGES, ["SE"]), {"unit": "MWh", "blocks": "mean"}, "it is not in MWh"),
    ],
    ids=range(5),
)
def test_an_option_cannot_contradict_the_file(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_durations_must_fit_the_table(read, patamar):
    with pytest.raises(InputError, match="has 3 load blocks, but the table has 2"):
        read(sddp("MW", STAGES, ["SE"]), durations=patamar)
    with pytest.raises(InputError, match="has durations for 2029-01 to 2031-12"):
        read(sddp("MW", STAGES, ["SE"], first=(12, 2031)), durations=patamar)
    with pytest.raises(InputError, match="add up, so they take no durations"):
        read(BLOCKS, durations=patamar)


@pytest.mark.skipif(not REAL.exists(), reason="the public files are not here")
@pytest.mark.parametrize(
    ("file", "options", "shape", "mean"),
    [
        ("scenarios/pld_scenarios.csv", {"start": "2025-01"}, (12, 2000), 89.251052),
        ("scenarios/generation_scenarios.csv", {"start": "2025-01"}, (12, 2000), 15.917430),
        ("scenarios/Data_Oct_2020_A1.csv", {"start": "2021-01"}, (12, 2000), 56.903332),
        ("nwlistop/cmarg001-med.out", {"start": "2023-01"}, (60, 7), 1.6843),
        ("nwlistop/cmarg001.out", {"durations": "patamar.dat"}, (60, 7), 1.6843),
        ("nwlistop/ghtotm001.out", {}, (60, 7), 32261.1588),
        ("nwlistop/ghtotsin.out", {}, (60, 7), 47604.9605),
        ("nwlistop/ghiduh006.out", {}, (60, 7), 659.6242),
        ("nwlistop/pmo2021-08_cmarg001-med.out", {}, (12, 2000), 450.5467),
        ("nwlistop/teste2024_cmarg001-med.out", {}, (12, 2000), 23.0459),
        ("nwlistop/pmo2021-01_ghtotsin.out", {}, (12, 88), 49652.3275),
        ("sddp/duraci.csv", {"agent": "SUDESTE"}, (12, 1), 8760 / 12),
        ("sddp/businj.csv", {"agent": "Barra 3"}, (1, 1), -12),
    ],
)
def test_real_files(file, options, shape, mean):
    values = wattclock.table(REAL / file, **options).values
    assert (values.shape, values.mean()) == (shape, approx(mean, abs=1e-4))
