// The small parts that the views share: elements, numbers as text, and the communities' marks.
"use strict";

/**
 * An element. Strings among the children become text, never markup.
 * @param {string} tag Its name, and then any classes, as in "div.row".
 * @param {Record<string, string | number | Function>} attributes A function is a listener.
 * @param {...(Node | string)} children
 * @returns {Element}
 */
ntfnet.element = function (tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const node = ["svg", "path"].includes(name)
    ? document.createElementNS("http://www.w3.org/2000/svg", name)
    : document.createElement(name);
  node.classList.add(...classes.map((word) => `ntf-${word}`));
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(key, value);
    else node.setAttribute(key, value);
  }
  node.append(...children);
  return node;
};

/** @type {(n: number, noun: string) => string} */
ntfnet.count = (n, noun) => `${n.toLocaleString("en-GB")} ${noun}${n === 1 ? "" : "s"}`;

/** @type {(probability: ?number) => string} */
ntfnet.chance = (probability) => probability?.toFixed(2) ?? "unknown";

/**
 * The corners of the shape that tells a community from others of its colour, around 0 and of about
 * the area of a unit circle. The first shape is that circle, and has none.
 * @type {(shape: number) => number[][]}
 */
ntfnet.corners = function (shape) {
  const [count, turn, outer, inner] = [
    [0], [3, 0, 1.45], [4, 0, 1.25], [3, 0.5, 1.45], [10, 0, 1.5, 0.7], [3, 0.25, 1.45],
    [8, 0, 1.55, 0.65], [3, 0.75, 1.45],
  ][shape % 8];
  return Array.from({ length: count }, (_, i) => {
    const angle = 2 * Math.PI * (i / count + turn);
    const far = i % 2 === 1 ? inner ?? outer : outer;
    return [far * Math.sin(angle), -far * Math.cos(angle)];
  });
};

/** @type {(model: Model, community: number) => Element} A community's colour and shape. */
ntfnet.swatch = function (model, community) {
  const corners = ntfnet.corners(model.shape(community));
  const d = corners.length ? `M${corners.join("L")}Z` : "M-1.2 0a1.2 1.2 0 1 1 0 0.01Z";
  return ntfnet.element(
    "svg.swatch", { viewBox: "-1.55 -1.55 3.1 3.1", "aria-hidden": "true" },
    ntfnet.element("path", { d, fill: model.colour(community) }),
  );
};

/**
 * A list that makes its rows a hundred at a time, as they are asked for.
 * @template T
 * @param {string} tag As for element().
 * @param {T[]} items
 * @param {(item: T) => Element} row
 * @returns {Element}
 */
ntfnet.longList = function (tag, items, row) {
  let shown = 0;
  const grow = () => {
    const rows = items.slice(shown, (shown += 100)).map(row);
    more.before(...rows);
    more.textContent = `Show more of the other ${(items.length - shown).toLocaleString("en-GB")}`;
    if (more === document.activeElement) (rows[0].querySelector("button") ?? rows[0]).focus();
    if (shown >= items.length) more.remove();
  };
  const more = ntfnet.element("button.more", { type: "button", click: grow });
  const list = ntfnet.element(tag, {}, more);
  grow();
  return list;
};
