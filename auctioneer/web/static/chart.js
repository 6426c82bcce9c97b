// Draws a plot by round, as the auctioneer's `Plot` describes one.
import { html, svg } from "./dom.js";
import { money, number } from "./language.js";
import { say } from "./words.js";

const TOP = 10, BOTTOM = 36, RIGHT = 14, LETTER_WIDTH = 7;

export function chart(plot, width, height) {
  const marks = plot.marks ?? [];
  const points = [...marks, ...plot.lines.flatMap((line) => line.points)];
  if (!points.length) return null;
  const [first, last] = extent(points.map(([x]) => x));
  const heights = [...points.map(([, y]) => y), ...(plot.from_zero ? [0] : [])];
  const levels = ticks(...extent(heights), heights.every(Number.isInteger) ? 1 : 0.01, height / 50);
  const names = levels.map((level) => (levels.every(Number.isInteger) ? number : money)(level));
  const left = 12 + LETTER_WIDTH * Math.max(...names.map((name) => name.length));
  const floor = height - BOTTOM, [low, high] = extent(levels);
  const across = (x) => left + (last > first ? (x - first) / (last - first) : 0.5) * (width - left - RIGHT);
  const up = (y) => floor - ((y - low) / (high - low)) * (floor - TOP);
  const text = (x, y, anchor, words) => svg("text", { x, y, "text-anchor": anchor }, words);
  const ink = (index) => `ink-${index % 8}`;
  const dashes = (line) => (line.dashed ? "dashed" : "");

  const drawing = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": plot.title },
    levels.map((level, index) => [
      svg("path", { class: "grid", d: `M${left} ${up(level)}H${width - RIGHT}` }),
      text(left - 6, up(level) + 4, "end", names[index]),
    ]),
    ticks(first, last, 1, width / 55)
      .filter((x) => first <= x && x <= last)
      .map((x) => text(across(x), floor + 16, "middle", number(x))),
    text((left + width) / 2, height - 3, "middle", say("round")),
    plot.lines.map((line, index) => {
      const placed = line.points.map(([x, y]) => [across(x), up(y)]);
      const [cx, cy] = placed[placed.length - 1];
      return svg(
        "g",
        { class: ink(index) },
        svg("polyline", { class: `line ${dashes(line)}`, points: placed.join(" ") }),
        svg("circle", { class: "dot", cx, cy, r: 3 }),
      );
    }),
    marks.map(([x, y]) => svg("path", { class: "mark", d: `M${across(x)} ${up(y)}l-5 -9h10z` })),
  );
  const key = (kind, name) => html("li", {}, html("i", { class: `swatch ${kind}` }), name);
  return html(
    "figure",
    { class: plot.wide ? "chart wide" : "chart" },
    html("figcaption", {}, plot.title, " ", plot.unit && html("span", { class: "quiet" }, `(${plot.unit})`)),
    drawing,
    html(
      "ul",
      { class: "legend" },
      plot.lines.map((line, index) => key(`${ink(index)} ${dashes(line)}`, line.name)),
      marks.length > 0 && key("mark", plot.marks_name),
    ),
  );
}

const extent = (values) =>
  values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

/** At least two round numbers, which span `low` to `high`. */
function ticks(low, high, leastStep, about) {
  const rough = high > low ? Math.max((high - low) / about, leastStep) : 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= rough * 0.999);
  const first = Math.floor(low / step + 1e-9);
  const length = Math.max(Math.ceil(high / step - 1e-9) - first, 1) + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toFixed(9)));
}
