// Draws a plot, as the auctioneer's `Plot` describes one.
import { html, svg } from "./dom.js";
import { money, number } from "./language.js";
import { say } from "./words.js";

const TOP = 10, BOTTOM = 36, RIGHT = 14, LETTER_WIDTH = 7, NAME_LETTERS = 12;

export function chart(plot, width, height) {
  if (!plot) return null;
  const marks = plot.marks ?? [];
  const points = [...marks, ...plot.lines.flatMap((line) => line.points)];
  if (!points.length) return null;
  const [first, last] = extent(points.map(([x]) => x));
  const heights = [...points.map(([, y]) => y), ...(plot.from_zero ? [0] : [])];
  const levels = ticks(...extent(heights), leastStep(heights), height / 50);
  const names = figures(levels);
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
    stops(plot, points.map(([x]) => x), width)
      .filter(([x]) => first <= x && x <= last)
      .map(([x, name]) => text(across(x), floor + 16, "middle", name)),
    text((left + width) / 2, height - 3, "middle", plot.x_title || say("round")),
    plot.lines.map((line, index) => {
      if (!line.points.length) return null;
      const placed = line.points.map(([x, y]) => [across(x), up(y)]);
      const [cx, cy] = placed[placed.length - 1];
      return svg(
        "g",
        { class: ink(index) },
        svg("polyline", { class: `line ${dashes(line)}`, points: placed.join(" ") }),
        (!plot.x_title || placed.length === 1) && svg("circle", { class: "dot", cx, cy, r: 3 }),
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

const leastStep = (values) => (values.every(Number.isInteger) ? 1 : 0.01);

const figures = (levels) => levels.map((level) => (levels.every(Number.isInteger) ? number : money)(level));

/** As many labels of the x axis as fit. */
function stops({ x_names = [] }, places, width) {
  if (x_names.length) {
    const names = x_names.map((name) => (name.length > NAME_LETTERS ? `${name.slice(0, NAME_LETTERS - 1)}…` : name));
    const stride = Math.ceil((names.length * LETTER_WIDTH * (Math.max(...names.map((name) => name.length)) + 3)) / width);
    return names.map((name, index) => [index + 1, name]).filter((_, index) => index % stride === 0);
  }
  const [first, last] = extent(places);
  const room = Math.max(55, LETTER_WIDTH * (number(Math.round(last)).length + 3));
  const levels = ticks(first, last, leastStep(places), width / room);
  return figures(levels).map((name, index) => [levels[index], name]);
}

/** At least two round numbers, which span `low` to `high`. */
function ticks(low, high, leastStep, about) {
  const rough = high > low ? Math.max((high - low) / about, leastStep) : 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= rough * 0.999);
  const first = Math.floor(low / step + 1e-9);
  const length = Math.max(Math.ceil(high / step - 1e-9) - first, 1) + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toFixed(9)));
}
