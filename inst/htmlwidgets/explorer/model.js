// The page's data, as R/plot-explore-page.R writes them, and what the views ask of them.
"use strict";
window.ntfnet = window.ntfnet || {};

/**
 * @typedef {object} State What the user has chosen.
 * @property {number} frame From 0.
 * @property {number} community From 1, or 0 for none.
 * @property {number} node From 0, or -1 for none.
 * @property {string} query The text being searched for.
 * @property {boolean} moves Whether the list of moves is open.
 *
 * @typedef {{from: number, to: number, community: number, count: number}} Link
 * @typedef {object} Spell A membership. That of a fit has no frames, and holds in all.
 * @property {number} community
 * @property {boolean} main Whether it is the node's dominant or first community.
 * @property {?number} probability
 * @property {string} [role] In a directed fit.
 * @property {number} [first]
 * @property {number} [last]
 *
 * @typedef {{first: number, last: number, probability: ?number}} Absence
 * @typedef {{node: number, from: number, to: number, slice: number, time: string,
 *   probability: number}} Move Its slice is a frame.
 * @typedef {ReturnType<typeof ntfnet.model>} Model
 * @typedef {(change: Partial<State>) => void} Choose
 */

/** @param {object} data The list from explorer_page(). */
ntfnet.model = function (data) {
  const { communities, frames, links, nodes, vertices } = data;
  const all = vertices.label.map((_, v) => v);
  /** @type {(table: ?Record<string, any[]>) => object[]} Columns as rows. */
  const rowsOf = (table) => Object.values(table ?? { none: [] })[0].map((_, i) =>
    Object.fromEntries(Object.entries(table).map(([name, column]) => [name, column[i]])));
  const byNode = (table) => {
    const lists = nodes.label.map(() => []);
    for (const row of rowsOf(table)) lists[row.node].push(row);
    return lists;
  };
  /** @type {Spell[][]} */
  const spells = byNode(data.spells);
  /** @type {Absence[][]} */
  const absences = byNode(data.absences);
  const holds = (frame) => ({ first = 0, last = Infinity }) => first <= frame && frame <= last;
  /** The frames that the slider stops at: all but the empty ones that the axis skips. */
  const steps = frames.label.map((_, k) => k)
    .filter((k) => frames.links[k] || frames.start[k] < frames.end[k]);
  let searchable = null;

  /** @type {(frame: number) => Link[]} */
  const linksAt = (frame) => {
    const found = [];
    for (let i = links.start[frame]; i < links.start[frame + 1]; i++) {
      const count = links.count?.[i] ?? 1;
      found.push({ from: links.from[i], to: links.to[i], community: links.community[i], count });
    }
    return found;
  };
  /** @type {(node: number, frame: number) => Spell[]} */
  const spellsAt = (node, frame) => spells[node].filter(holds(frame));
  /** @type {(node: number, frame: number) => number} Of two in a joined frame, the later. */
  const homeAt = (node, frame) =>
    spellsAt(node, frame).filter(({ main }) => main).at(-1)?.community ?? 0;

  return {
    ...data, all, steps, linksAt, spellsAt, homeAt,
    /** @type {Move[]} */
    moves: rowsOf(data.moves),
    /** @type {{frame: number, time: string, text: string}[]} */
    marks: rowsOf(data.marks),
    /** @type {(node: number) => Spell[]} */
    spellsOf: (node) => spells[node],
    /** @type {(node: number, frame: number) => Absence | undefined} */
    absenceAt: (node, frame) => (data.moving && spellsAt(node, frame).length > 0
      ? undefined : absences[node].find(holds(frame))),
    /** @type {(community: number) => number} Two kinds of node need the shapes for themselves. */
    shape: (community) => (nodes.kind || data.coarse ? 0 : communities[community - 1]?.shape ?? 0),
    /** @type {(community: number) => string} */
    colour: (community) => communities[community - 1]?.colour ?? data.neutral,
    /** @type {(community: number) => string} */
    name: (community) => communities[community - 1]?.title ?? "none",

    /** @type {(community: number, frame: number) => number[]} The nodes in a community. */
    membersAt: (community, frame) => communities[community - 1].members.filter((node) =>
      spellsAt(node, frame).some((spell) => spell.community === community)),

    /** @type {(node: number) => Map<number, number[]>} For each community, links by frame. */
    history(node) {
      const series = new Map();
      frames.label.forEach((_, frame) => {
        for (let i = links.start[frame]; i < links.start[frame + 1]; i++) {
          if (links.from[i] !== node && links.to[i] !== node) continue;
          const community = links.community[i];
          if (!series.has(community)) series.set(community, frames.label.map(() => 0));
          series.get(community)[frame] += links.count?.[i] ?? 1;
        }
      });
      return series;
    },

    /** @type {(query: string) => number[]} Nodes whose id or group holds it, the closest first. */
    search(query) {
      const { plain } = ntfnet;
      searchable ??= nodes.label.map((id, node) => [plain(id), plain(nodes.group?.[node] ?? "")]);
      const wanted = plain(query);
      const places = searchable.map(([id, group], node) => {
        if (id === wanted) return nodes.label[node] === query ? -3 : -2;
        if (group === wanted) return -1;
        return id.includes(wanted) ? id.indexOf(wanted) : group.includes(wanted) ? 1e6 : null;
      });
      return places.map((_, node) => node).filter((node) => wanted && places[node] !== null)
        .sort((a, b) => places[a] - places[b]);
    },

    /** @type {(x: number) => number} The step nearest to a place on the axis, from 0 to 1. */
    frameNear(x) {
      const away = steps.map((k) => Math.abs((frames.start[k] + frames.end[k]) / 2 - x));
      return steps[away.indexOf(Math.min(...away))];
    },
  };
};

/** @type {(text: string) => string} Text with no case, accents or spare spaces. */
ntfnet.plain = function (text) {
  // These letters do not come apart into a base and an accent.
  const bases = {
    "\u00f8": "o", "\u0142": "l", "\u0111": "d", "\u0131": "i", "\u00df": "ss", "\u00e6": "ae",
    "\u0153": "oe", "\u2019": "'",
  };
  return text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "")
    .replace(/[^ -~]/g, (letter) => bases[letter] ?? letter).replace(/\s+/g, " ").trim();
};
