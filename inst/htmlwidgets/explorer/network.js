// The network of one frame, on a canvas. Vertices never move.
"use strict";

/**
 * @param {Model} model
 * @param {Choose} choose
 * @returns {{root: Element, show: (state: State) => void}}
 */
ntfnet.network = function (model, choose) {
  const { vertices, all, communities } = model;
  const { kind } = model.nodes;
  const canvas = ntfnet.element("canvas", { role: "img" });
  const root = ntfnet.element("div.network", {}, canvas);
  const pen = canvas.getContext("2d");
  const heaviest = (model.links.count ?? []).reduce((a, b) => Math.max(a, b), 1);
  let state = null;
  let hovered = -1;
  let points = [];

  /** Fits the canvas and the points to the room that there is. */
  function place() {
    const { clientWidth: width, clientHeight: height } = root;
    const ratio = window.devicePixelRatio || 1;
    canvas.width = width * ratio;
    canvas.height = height * ratio;
    pen.scale(ratio, ratio);
    const extent = (values, length) => {
      const low = Math.min(...values.map((at, v) => at - vertices.radius[v]));
      const high = Math.max(...values.map((at, v) => at + vertices.radius[v]));
      const room = Math.max(1, length - Math.min(64, length / 5));
      return { middle: (low + high) / 2, scale: room / (high - low) };
    };
    const [across, up] = [extent(vertices.x, width), extent(vertices.y, height)];
    const scale = Math.min(across.scale, up.scale);
    const stretch = (side) => Math.min(side.scale, (width > 2 * height ? 2.2 : 1.3) * scale);
    points = all.map((v) => ({
      x: width / 2 + (vertices.x[v] - across.middle) * stretch(across),
      y: height / 2 + 6 - (vertices.y[v] - up.middle) * stretch(up),
      r: Math.max(2, Math.min(model.coarse ? 50 : 9, vertices.radius[v] * scale)),
    }));
  }

  /** @type {(link: Link, alpha: number) => void} */
  function drawLink(link, alpha) {
    const [a, b] = [points[link.from], points[link.to]];
    pen.globalAlpha = alpha;
    pen.strokeStyle = pen.fillStyle = model.colour(link.community);
    pen.lineWidth = 1 + (model.coarse ? 7 : 2) * Math.sqrt((link.count - 1) / heaviest);
    pen.beginPath();
    pen.moveTo(a.x, a.y);
    pen.lineTo(b.x, b.y);
    pen.stroke();
    if (!model.arrows) return;
    const angle = Math.atan2(a.y - b.y, a.x - b.x);
    const from = (p, turn, far) => ({
      x: p.x + far * Math.cos(angle + turn), y: p.y + far * Math.sin(angle + turn),
    });
    const tip = from(b, 0, b.r + 1);
    const length = 5 + 2 * pen.lineWidth;
    pen.beginPath();
    for (const p of [tip, from(tip, 0.4, length), from(tip, -0.4, length)]) pen.lineTo(p.x, p.y);
    pen.fill();
  }

  /** @type {(v: number, busy: boolean, alpha: number) => void} Hollow unless it has a link. */
  function drawVertex(v, busy, alpha) {
    const { x, y, r } = points[v];
    const chosen = !model.coarse && v === state.node;
    const home = model.coarse ? v + 1 : model.homeAt(v, state.frame);
    const colour = model.colour(home);
    const corners = ntfnet.corners(model.shape(home));
    pen.beginPath();
    if (!model.coarse && model.absenceAt(v, state.frame)) {
      for (const side of [-0.7 * r, 0.7 * r]) {
        pen.moveTo(x - side, y - 0.7 * r);
        pen.lineTo(x + side, y + 0.7 * r);
      }
      Object.assign(pen, {
        globalAlpha: alpha, strokeStyle: chosen ? "#111" : colour, lineWidth: chosen ? 2.5 : 1,
      }).stroke();
      return;
    }
    if (!model.coarse && kind?.[v] !== kind?.[0]) pen.rect(x - r, y - r, 2 * r, 2 * r);
    else if (corners.length === 0) pen.arc(x, y, r, 0, 2 * Math.PI);
    for (const [across, down] of corners) pen.lineTo(x + r * across, y + r * down);
    pen.closePath();
    // On white, so that no link shows through a faded vertex.
    Object.assign(pen, { globalAlpha: 1, fillStyle: "#fff" }).fill();
    pen.globalAlpha = alpha;
    pen.fillStyle = busy ? colour : "#fff";
    pen.strokeStyle = chosen ? "#111" : busy ? "#fff" : colour;
    pen.lineWidth = chosen ? 2.5 : 1;
    pen.fill();
    pen.stroke();
  }

  /** @type {(labels: {text: string, x: number, y: number, bold?: boolean}[]) => void} */
  function drawLabels(labels) {
    const taken = [];
    Object.assign(pen, {
      globalAlpha: 1, textAlign: "center", lineJoin: "round", lineWidth: 3.5,
      strokeStyle: "#fff", fillStyle: "#1d2430",
    });
    for (const label of labels) {
      const text = label.text.length > 30 ? `${label.text.slice(0, 29)}\u2026` : label.text;
      pen.font = `${label.bold ? "600 13px" : "11px"} system-ui, sans-serif`;
      const half = pen.measureText(text).width / 2 + 2;
      const x = Math.max(half, Math.min(root.clientWidth - half, label.x));
      const free = (y) =>
        taken.every((t) => Math.abs(t.x - x) > t.half + half || Math.abs(t.y - y) > 11);
      // Earlier labels matter more, so one with no room above or below its vertex gives way.
      const y = [label.y, label.below].find((y) => y !== undefined && free(y));
      if (y === undefined) continue;
      taken.push({ x, y, half });
      pen.strokeText(text, x, y);
      pen.fillText(text, x, y);
    }
  }

  /** @param {number} v Writes a community's number on its disc, since colours recur. */
  function drawNumber(v) {
    const { x, y, r } = points[v];
    const size = Math.max(8, Math.min(13, 1.2 * r));
    Object.assign(pen, {
      font: `${size}px system-ui, sans-serif`, textAlign: "center", lineJoin: "round",
      lineWidth: 2.5, strokeStyle: "#fff", fillStyle: "#1d2430",
    });
    pen.strokeText(communities[v].number, x, y + 0.35 * size);
    pen.fillText(communities[v].number, x, y + 0.35 * size);
  }

  /** Each community's title, above the nodes that wear its colour. */
  function communityLabels() {
    const groups = communities.map(() => []);
    for (const v of all) groups[model.homeAt(v, state.frame) - 1]?.push(points[v]);
    return groups.flatMap((group, r) => {
      if (group.length < Math.max(3, model.membersAt(r + 1, state.frame).length / 3)) return [];
      const median = (values) => values.sort((a, b) => a - b)[Math.floor(values.length / 2)];
      const [x, y] = ["x", "y"].map((axis) => median(group.map((p) => p[axis])));
      // Nodes that have moved in stand far off, in the disc of their longest stay.
      const away = (p) => Math.hypot(p.x - x, p.y - y);
      const reach = 2 * median(group.map(away));
      const top = Math.min(...group.filter((p) => away(p) <= reach).map((p) => p.y));
      return { text: communities[r].title, x, y: top - group[0].r - 7, bold: true };
    });
  }

  function draw() {
    if (!state || points.length === 0) return;
    const links = model.linksAt(state.frame);
    const touches = (link, v) => link.from === v || link.to === v;
    const ends = (some) => some.flatMap((link) => [link.from, link.to]);
    let lit = links;
    let focus = null;
    if (model.coarse && (state.node >= 0 || state.community > 0)) {
      const held = state.node >= 0 ? model.spellsAt(state.node, state.frame) : [state];
      focus = new Set(held.map(({ community }) => community - 1));
      lit = links.filter((link) => focus.has(link.from) || focus.has(link.to));
    } else if (state.node >= 0) {
      lit = links.filter((link) => touches(link, state.node));
      // The chosen node comes last, so that none covers it.
      focus = new Set([...ends(lit).filter((v) => v !== state.node), state.node]);
    } else if (state.community > 0) {
      lit = links.filter((link) => link.community === state.community);
      focus = new Set(model.membersAt(state.community, state.frame));
    } else if (!model.coarse && state.query) {
      lit = [];
      focus = new Set(model.search(state.query));
    }
    pen.clearRect(0, 0, root.clientWidth, root.clientHeight);
    if (focus) for (const link of links) drawLink(link, 0.06);
    const alpha = Math.max(0.15, Math.min(0.85, 11 / Math.sqrt(lit.length)));
    for (const link of lit) drawLink(link, alpha);
    const linked = new Set(ends(links));
    const busy = (v) => (model.coarse ? communities[v].activity[state.frame] > 0 : linked.has(v));
    for (const v of all) if (!focus?.has(v)) drawVertex(v, busy(v), focus ? 0.3 : 1);
    for (const v of focus ?? []) drawVertex(v, busy(v), 1);

    const label = (v, bold) => {
      const { x, y, r } = points[v];
      return { text: vertices.label[v], x, y: y - r - 5, below: y + r + 12, bold };
    };
    let first = [hovered, state.node];
    let named = all.length <= 40 ? all : state.node >= 0 && focus.size <= 8 ? [...focus] : [];
    if (model.coarse) {
      // More numbers than this would hide their discs. The pointer still names each.
      for (const v of all.length <= 250 ? all : []) {
        pen.globalAlpha = !focus || focus.has(v) ? 1 : 0.4;
        drawNumber(v);
      }
      first = [hovered, ...(focus ?? [])];
      named = all.filter((v) => all.length <= 16 && vertices.label[v].includes(":"));
    }
    first = [...new Set(first)].filter((v) => v >= 0);
    drawLabels([
      ...first.map((v) => label(v, true)),
      ...named.filter((v) => !first.includes(v)).map((v) => label(v, model.coarse)),
      ...(model.coarse || all.length <= 40 ? [] : communityLabels()),
    ]);
    canvas.setAttribute("aria-label", `The network at ${model.frames.label[state.frame]}`);
  }

  /** @type {(event: MouseEvent) => number} The vertex under the pointer, or -1. */
  function vertexAt(event) {
    const away = points.map((p) => Math.hypot(p.x - event.offsetX, p.y - event.offsetY) - p.r);
    const least = Math.min(...away);
    return least < 6 ? away.indexOf(least) : -1;
  }

  /** @param {number} v */
  function hover(v) {
    if (v === hovered) return;
    hovered = v;
    canvas.style.cursor = v < 0 ? "" : "pointer";
    draw();
  }

  canvas.addEventListener("pointermove", (event) => hover(vertexAt(event)));
  canvas.addEventListener("pointerleave", () => hover(-1));
  canvas.addEventListener("click", (event) => {
    const v = vertexAt(event);
    choose(model.coarse ? { community: v + 1, node: -1 } : { community: 0, node: v });
  });
  new ResizeObserver(() => {
    place();
    draw();
  }).observe(root);

  return {
    root,
    show(next) {
      state = next;
      draw();
    },
  };
};
