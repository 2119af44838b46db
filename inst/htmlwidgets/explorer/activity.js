// Curves over time: a row for each community, on an axis that the details share.
"use strict";

/**
 * A strip of bars over the time axis. Pressing or dragging on it moves the time.
 * @param {Model} model
 * @param {Choose} choose
 * @param {{colour: string, values: number[]}[]} series
 * @param {number} peak The value that fills the strip's height.
 * @returns {Element}
 */
ntfnet.strip = function (model, choose, series, peak) {
  const { element } = ntfnet;
  const { start, end } = model.frames;
  const box = (from, to, height) => `M${from} 1V${1 - height}H${to}V1Z`;
  const shape = (fill, boxes) => element("path", { fill, d: boxes.join("") });
  const band = (fill, spans) => shape(fill, spans.map(([from, to]) => box(from, to, 1)));
  // A bar is at least wide enough to see.
  const bar = (value, k) =>
    value > 0 ? box(start[k], Math.max(end[k], start[k] + 0.002), value / peak) : "";
  const picture = element(
    "svg", { viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": "true" },
    band("#e6e8ec", model.axis.skipped), band(model.unknown, model.axis.unknown),
    ...series.map(({ colour, values }) => shape(colour, values.map(bar))),
  );
  const seek = (event) => {
    if (event.buttons !== 1) return;
    const { left, width } = event.currentTarget.getBoundingClientRect();
    choose({ frame: model.frameNear((event.clientX - left) / width) });
  };
  return element("div.strip", { pointerdown: seek, pointermove: seek }, picture);
};

/**
 * A button that chooses a community, or lets go of it.
 * @type {(model: Model, choose: Choose, community: number) => Element}
 */
ntfnet.communityButton = function (model, choose, community) {
  const { element } = ntfnet;
  const click = (event) => {
    const pressed = event.currentTarget.getAttribute("aria-pressed") === "true";
    choose({ community: pressed ? 0 : community, node: -1 });
  };
  const name = model.name(community);
  return element(
    "button.community", { type: "button", title: `Community ${name}`, click },
    ntfnet.swatch(model, community), element("span", {}, name),
  );
};

/**
 * @param {Model} model
 * @param {Choose} choose
 * @returns {{root: Element, show: (state: State) => void}}
 */
ntfnet.activity = function (model, choose) {
  const { element } = ntfnet;
  const rows = model.communities.map(({ colour, activity }, r) => {
    const button = ntfnet.communityButton(model, choose, r + 1);
    const peak = Math.max(...activity);
    const strip = ntfnet.strip(model, choose, [{ colour, values: activity }], peak);
    const value = element("span.value");
    return { button, value, root: element("div.row", {}, button, strip, value) };
  });
  const ticks = model.axis.at.map((at, i) =>
    element("span", { style: `left: ${100 * at}%` }, model.axis.label[i]));
  const { start, end } = model.frames;
  const marks = model.marks.map(({ frame, time, text }) => element("button.mark", {
    type: "button", title: `${time}: ${text}`, "aria-label": `${time}: ${text}`,
    style: `left: ${50 * (start[frame] + end[frame])}%`, click: () => choose({ frame }),
  }));
  const marked = marks.length === 0 ? [] : [element(
    "div.row.marked", {}, element("span.hint", {}, model.moving ? "Events" : "Unusual"),
    element("div.marks", {}, ...marks),
  )];
  const root = element(
    "div.activity", { role: "group", "aria-label": "Communities" },
    element("div.row.heading", {}, element("span", {}, "Community"),
      element("span", {}, "Activity"), element("span.value", {}, "Links")),
    element("div.rows", {}, ...rows.map((row) => row.root)),
    ...marked, element("div.row.axis", {}, element("span"), element("div.ticks", {}, ...ticks)),
  );
  let chosen = 0;
  new ResizeObserver(() => ntfnet.thin(ticks)).observe(root);
  return {
    root,
    show({ frame, community }) {
      if (community !== chosen && community > 0) ntfnet.reveal(rows[community - 1].root);
      chosen = community;
      rows.forEach((row, r) => {
        const links = Math.round(model.communities[r].activity[frame]).toLocaleString("en-GB");
        row.value.textContent = model.frames.links[frame] === null ? "?" : links;
        row.button.setAttribute("aria-pressed", community === r + 1);
        row.root.classList.toggle("ntf-faded", community > 0 && community !== r + 1);
      });
    },
  };
};

/** @param {HTMLElement[]} ticks Hides those that would collide, sparing any that name a day. */
ntfnet.thin = function (ticks) {
  const kept = [];
  for (const tick of [...ticks].sort((a, b) => b.offsetHeight - a.offsetHeight)) {
    const box = tick.getBoundingClientRect();
    const free = kept.every((other) => box.left > other.right + 4 || box.right < other.left - 4);
    tick.style.visibility = free ? "" : "hidden";
    if (free) kept.push(box);
  }
};

/** @param {HTMLElement} row Scrolls its list, and not the page, until it shows. */
ntfnet.reveal = function (row) {
  const [box, list] = [row, row.parentElement].map((each) => each.getBoundingClientRect());
  const below = Math.max(0, box.bottom - list.bottom);
  row.parentElement.scrollTop += Math.min(box.top - list.top, below);
};
