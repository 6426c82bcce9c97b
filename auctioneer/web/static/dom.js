// Builds the pages from nodes. No string is ever parsed as markup, so users' text stays text.

export const byId = (id) => document.getElementById(id);

const shown = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function furnish(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...shown(children));
  return node;
}

/** A function among the attributes listens for the event of its name. */
export const html = (tag, attributes = {}, ...children) =>
  furnish(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Leaves equal content alone, since a screen reader would repeat it and lose its place. */
export function fill(node, ...children) {
  const draft = node.cloneNode();
  draft.append(...shown(children));
  if (!draft.isEqualNode(node)) node.replaceChildren(...draft.childNodes);
}

/** Fills a section, or hides it if there is nothing to show. */
export function show(node, ...children) {
  fill(node, ...children);
  node.hidden = !node.hasChildNodes();
}

export function note(node, kind, text) {
  node.className = `note ${kind}`;
  fill(node, text);
}

export const figures = (pairs) =>
  pairs.map(([name, figure]) => html("div", {}, html("dt", {}, name), html("dd", {}, figure)));

/** As the auctioneer's `Exhibit`. */
export function table({ title, columns, rows, text_columns = 1, has_total = false }) {
  const kind = (index) => index >= text_columns && "figure";
  const head = columns.map((name, index) => html("th", { scope: "col", class: kind(index) }, name));
  const body = rows.map((row) =>
    html("tr", {}, row.map((cell, index) => html("td", { class: kind(index) }, cell))),
  );
  return html(
    "div",
    { class: "scroll", tabindex: 0, role: "region", "aria-label": title },
    html(
      "table",
      { class: has_total && "totalled" },
      html("thead", {}, html("tr", {}, head)),
      html("tbody", {}, body),
    ),
  );
}
