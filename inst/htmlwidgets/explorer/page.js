// The controls, and the state that they and the views share.
"use strict";

/**
 * @param {HTMLElement} host
 * @param {Model} model
 * @param {(state: {slice: number, community: ?number, node: ?string}) => void} report
 * @returns {{close: () => void}}
 */
ntfnet.page = function (host, model, report) {
  const { element, count } = ntfnet;
  const { frames, steps, verdict } = model;
  const last = steps.length - 1;
  /** @type {(frame: number) => number} The first step at or after a frame, or else the last. */
  const stepOf = (frame) => (steps.findIndex((k) => k >= frame) + last + 1) % (last + 1);
  const busy = frames.links.filter(Boolean);
  const usual = busy.reduce((a, b) => a + b, 0) / busy.length;
  /** @type {State} The first moment that has something to show. */
  const state = {
    frame: frames.links.findIndex((links) => links >= usual / 4), community: 0, node: -1,
    query: "", moves: model.moves.length > 0,
  };
  let timer = null;
  let held = false;

  /** @type {Choose} */
  function choose(change) {
    if ("node" in change && !("query" in change)) search.value = state.query = "";
    if ((change.node >= 0 || change.community > 0) && !change.moves) state.moves = false;
    Object.assign(state, change);
    const { frame, community, node } = state;
    const links = frames.links[frame];
    slider.value = stepOf(frame);
    slider.setAttribute("aria-valuetext", frames.label[frame]);
    time.textContent = frames.label[frame];
    const marks = model.marks.filter((mark) => mark.frame === frame).map(({ text }) => text);
    tally.textContent = tally.title =
      [links === null ? "not observed" : count(links, "link"), ...marks].join(", ");
    lister.setAttribute("aria-pressed", state.moves);
    root.style.setProperty("--ntf-now", `${50 * (frames.start[frame] + frames.end[frame])}%`);
    for (const view of views) view.show(state);
    report({
      slice: frames.slice[frame], community: model.communities[community - 1]?.number ?? null,
      node: model.nodes.label[node] ?? null,
    });
  }

  /** One step of play, unless the user is holding the time. */
  function advance() {
    if (!held) choose({ frame: steps[stepOf(state.frame + 1)] });
    if (!root.isConnected || (!held && state.frame >= steps[last])) play(false);
  }

  /** @param {boolean} on */
  function play(on) {
    clearInterval(timer);
    if (on && state.frame >= steps[last]) choose({ frame: steps[0] });
    timer = on ? setInterval(advance, Math.max(100, Math.min(800, 25000 / (last + 1)))) : null;
    button.textContent = on ? "Pause" : "Play";
  }

  /** @param {boolean} firm Take the best match, even if it is not exact? */
  function find(firm) {
    const query = search.value.trim();
    const [best = -1] = model.search(query);
    const exact = best >= 0 && ntfnet.plain(model.nodes.label[best]) === ntfnet.plain(query);
    choose({ community: 0, node: firm || exact ? best : -1, query, moves: false });
  }

  const button = element("button.play", { type: "button", click: () => play(!timer) }, "Play");
  const slider = element("input.slider", {
    type: "range", min: 0, max: last, step: 1, "aria-label": "Time",
    input: () => choose({ frame: steps[slider.value] }),
  });
  const prompt = model.nodes.group ? "Find a node or group" : "Find a node";
  const search = element("input.search", {
    type: "search", placeholder: prompt, "aria-label": prompt, autocomplete: "off",
    input: () => find(false), keydown: (event) => event.key === "Enter" && find(true),
  });
  const lister = element("button.lister", {
    type: "button", click: () => choose({ community: 0, node: -1, moves: !state.moves }),
  }, `Moves (${model.moves.length.toLocaleString("en-GB")})`);
  const time = element("strong.time");
  const tally = element("span.tally");
  const views = [ntfnet.network, ntfnet.activity, ntfnet.details].map((f) => f(model, choose));
  const longest = Math.max(...model.communities.map(({ title }) => title.length));
  const root = element(
    "div.explorer", {
      // A click anywhere brings the focus in, so that Escape is heard.
      tabindex: -1, style: `--ntf-label: min(${Math.max(11, Math.min(24, longest + 4))}ch, 38%)`,
      keydown: (event) => event.key === "Escape" && choose({ community: 0, node: -1 }),
      pointerdown: (event) => (held = event.target.closest(".ntf-slider, .ntf-strip") !== null),
    },
    element("div.verdict", { "data-evidence": verdict.evidence, title: verdict.text },
      element("strong", {}, `Evidence: ${verdict.evidence}. Basis: ${verdict.basis}.`), " ",
      verdict.text),
    element("div.controls", {}, button, slider, element("div.moment", {}, time, tally), search,
      ...(model.moving ? [lister] : [])),
    element("div.views", {}, ...views.map((view) => view.root)),
    element("div.notes", {}, `${model.title}. ${model.notes.join(" ")}`),
  );
  const listeners = new AbortController();
  for (const type of ["pointerup", "pointercancel"]) {
    window.addEventListener(type, () => (held = false), { signal: listeners.signal });
  }
  host.replaceChildren(root);
  choose({});
  return {
    close() {
      play(false);
      listeners.abort();
    },
  };
};
