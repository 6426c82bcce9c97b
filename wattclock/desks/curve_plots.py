"""Draws a willingness to supply: each product's curve (the paper's Fig. 6), and a map (Fig. 4)."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from bidder.strategies.wsc.analysis import Analysis
from bidder.strategies.wsc.strategy import Wsc
from scenarios.errors import InputError, suggest
from scenarios.tables import Floats
from wattclock.desks.curves import Supplier
from wattclock.reports import plots
from wattclock.reports.templates import Picture, Section, write_page

CURVE_STEPS = 120
MAP_STEPS = 28
MOST_CURVES = 6


class _Drawing:
    """The products that a panel does not show are not on sale in it."""

    def __init__(self, supplier: Supplier) -> None:
        self._supplier = supplier
        self._case, strategy = supplier.case, supplier.strategy
        self.names = [product.name for product in self._case.products]
        self._analysis = (
            Analysis(strategy, supplier.eligibility) if isinstance(strategy, Wsc) else None
        )
        self._unit = f"{self._case.currency}/MWh"

    def curve(self, panel: Any, product: int) -> None:
        prices, analysis = self._prices(product, CURVE_STEPS), self._analysis
        offered = self._offers({product: prices})[:, product]
        averse = analysis and (analysis.model.cvar or analysis.model.drops.any())
        if averse or not analysis:
            panel.plot(
                prices,
                offered,
                color=plots.INKS[0],
                linewidth=2,
                label="Risk-averse" if averse else "Offer",
            )
        if analysis:
            even = float(analysis.model.indifference_prices()[product])
            sheer_step = [even - 1e-6, even + 1e-6]
            prices = np.sort(np.append(prices, sheer_step))
            neutral = self._offers({product: prices}, neutral=True)[:, product]
            panel.plot(prices, neutral, color=plots.INKS[1], linestyle="--", label="Risk-neutral")
            panel.plot([even], [0], "^", color="#17211f", label="Indifference price")
            panel.annotate(f"{even:,.2f}", (even, 0), (6, 4), textcoords="offset points")
        panel.set(
            title=f"{plots.short(self.names[product])} alone",
            xlabel=f"Price ({self._unit})",
            ylabel="Lots",
        )
        panel.set_ylim(-0.04 * (most := max(self._supplier.eligibility, 1)), 1.06 * most)

    def map(self, axes: list[Any], pair: list[int]) -> None:
        x, y = np.meshgrid(*(self._prices(product, MAP_STEPS) for product in pair))
        offers = self._offers({pair[0]: x.ravel(), pair[1]: y.ravel()})
        labels = [f"Price of {plots.short(self.names[product])} ({self._unit})" for product in pair]
        for panel, product in zip(axes, pair, strict=True):
            lots, most = offers[:, product].reshape(x.shape), max(self._supplier.eligibility, 1)
            mesh = panel.pcolormesh(x, y, lots, cmap="GnBu", vmin=0, vmax=most, rasterized=True)
            panel.figure.colorbar(mesh, ax=panel, label="Lots")
            panel.set(
                title=f"Lots of {plots.short(self.names[product])}",
                xlabel=labels[0],
                ylabel=labels[1],
            )
            panel.grid(visible=False)
            limits = panel.axis()
            reserves = [self._case.products[n].reserve_price for n in pair]
            corner = [limits[0], reserves[0], reserves[0]], [reserves[1], reserves[1], limits[2]]
            panel.plot(*corner, color=plots.INKS[1], linestyle=":", label="Reserve prices")
            panel.axis(limits)
            panel.legend(loc="lower left", fontsize=8, frameon=True, framealpha=0.9)

    def _prices(self, product: int, steps: int) -> Floats:
        """From a little below where the seat begins to offer."""
        low, high = self._case.rules.price_floor, self._case.products[product].start_price
        even = self._analysis.model.indifference_prices()[product] if self._analysis else None
        high = max(high, 1.4 * (even or 0), low + 1)
        survey = np.linspace(low, high, MAP_STEPS).round(2)
        begins = survey[(self._offers({product: survey})[:, product] > 0).argmax()]
        begins = begins if even is None else min(begins, even)
        return np.linspace(max(low, begins - (high - begins) / 4), high, steps + 1).round(2)

    def _offers(self, on_sale: dict[int, Floats], neutral: bool = False) -> Floats:
        rows = np.full(
            (len(next(iter(on_sale.values()))), len(self.names)), self._case.rules.price_floor
        )
        for product, prices in on_sale.items():
            rows[:, product] = prices
        if analysis := self._analysis:
            barred = [n for n in range(len(self.names)) if n not in on_sale]
            return analysis.offers(
                analysis.neutral if neutral else analysis.model, list(rows), barred
            )
        asked = (dict(zip(self.names, row, strict=True)) for row in rows.tolist())
        return np.array([list(self._supplier.lots_at(prices).values()) for prices in asked])


def _lay_out(drawing: _Drawing, chosen: list[int]) -> Figure:
    across = min(len(chosen), 3)
    rows, has_map = -(-len(chosen) // across), len(chosen) > 1
    size = (10 if has_map else 6.5, 3.4 * rows + (3.9 if has_map else 1))
    figure = Figure(size, layout="constrained")
    top, *below = figure.subfigures(
        1 + has_map, squeeze=False, height_ratios=[rows, 1.1][: 1 + has_map]
    ).flat
    axes = [top.add_subplot(rows, across, n + 1) for n in range(len(chosen))]
    for panel, product in zip(axes, chosen, strict=True):
        drawing.curve(panel, product)
    top.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    for part in below:
        drawing.map(list(part.subplots(1, 2)), chosen[:2])
    return figure


def draw(supplier: Supplier, products: list[str] | None, path: Path) -> None:
    drawing, seat = _Drawing(supplier), supplier.strategy.seat
    for name in products or ():
        if name not in drawing.names:
            raise InputError(f"--product: {name!r} is not on sale; {suggest(name, drawing.names)}")
    chosen = [drawing.names.index(name) for name in dict.fromkeys(products or drawing.names)][
        :MOST_CURVES
    ]
    with plots.styled():
        figure = _lay_out(drawing, chosen)
        title = f"Willingness to supply: {plots.short(seat)}"
        if path.suffix.lower() != ".html":
            figure.suptitle(title, fontweight="bold", fontsize=12)
            plots.save(figure, path)
            return
        section = Section("", [Picture(title, plots.as_data_url(figure))])
    lead = "What the seat would offer at each price, from its full eligibility."
    write_page(
        path, "study.html", kind="Willingness to supply", title=seat, lead=lead, sections=[section]
    )
