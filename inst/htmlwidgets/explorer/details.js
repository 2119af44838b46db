// What is chosen: a community's members, a node's communities, a search's matches, or the moves.
"use strict";

/**
 * @param {Model} model
 * @param {Choose} choose
 * @returns {{root: Element, show: (state: State) => void}}
 */
ntfnet.details = function (model, choose) {
  const { element, count, chance } = ntfnet;
  const { nodes, frames } = model;
  const heading = element("div.subject", { role: "status" });
  const body = element("div.content");
  const root = element("div.details", { tabindex: -1 }, heading, body);
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const hint = (text) => element("div.hint", {}, text);
  const title = (name, more) => heading.replaceChildren(element("strong", {}, name), " ", more);
  /** @type {(spells: Spell[]) => string} A directed fit has one for each role. */
  const chances = (spells) => spells.map(({ probability, role }) =>
    `${chance(probability)}${role ? ` as ${role}` : ""}`).sort().reverse().join(", ");
  /** @type {(node: number, community: number, frame: number) => Spell[]} */
  const spellsIn = (node, community, frame) =>
    model.spellsAt(node, frame).filter((spell) => spell.community === community);
  let shown = "";

  /** @type {(some: number[], frame: number, note: (node: number) => string) => Element} */
  const chips = (some, frame, note) => ntfnet.longList("div.chips", some, (node) => element(
    "span.member", {},
    element("button.chip", {
      type: "button", click: () => choose({ node, community: 0 }),
      title: `Main community: ${model.name(model.homeAt(node, frame))}`,
      style: `border-left-color: ${model.colour(model.homeAt(node, frame))}`,
    }, nodes.label[node]),
    element("span.hint", {}, note(node)),
  ));

  /** @type {(state: State) => Element[]} */
  function matches({ query, frame }) {
    const found = model.search(query);
    const tally = found.length ? count(found.length, "node") : "no node";
    title(`\u201c${query}\u201d`, `matches ${tally}`);
    return [chips(found, frame, (node) => nodes.group?.[node] ?? "")];
  }

  /** @type {(some: number[]) => Element[]} How many are in each known group. */
  function makeUp(some) {
    if (!nodes.group) return [];
    const sizes = new Map();
    for (const node of some) {
      const group = nodes.group[node] ?? "no known group";
      sizes.set(group, (sizes.get(group) ?? 0) + 1);
    }
    const parts = [...sizes].sort((a, b) => b[1] - a[1]).map(([group, n]) => `${n} in ${group}`);
    return [hint(`${parts.slice(0, 8).join(", ")}${parts.length > 8 ? ", and others" : ""}.`)];
  }

  /** @type {(state: State) => Element[]} */
  function members({ community, frame }) {
    const { size, members: ever } = model.communities[community - 1];
    const now = model.membersAt(community, frame);
    const tally = ever.length < size ? `${ever.length} of its ${count(size, "member")}`
      : `${count(now.length, "member")}${model.moving ? ` now, of ${size} ever` : ""}`;
    const order = model.moving ? "longest stay first" : "heaviest first";
    title(`Community ${model.name(community)}.`, `${tally}, ${order}, with their probabilities.`);
    return [...makeUp(now), chips(now, frame, (node) => chances(spellsIn(node, community, frame)))];
  }

  /** @type {(node: number, frame: number) => string} Where a node is, and how sure that is. */
  function whereabouts(node, frame) {
    const away = model.absenceAt(node, frame);
    if (away?.probability === null && model.moving) return "is not observed now.";
    if (away && model.moving) {
      const when = away.first > 0 ? `since ${frames.label[away.first]}`
        : `until ${frames.label[Math.min(away.last + 1, frames.label.length - 1)]}`;
      return `is absent ${when} (probability ${chance(away.probability)}).`;
    }
    const is = model.moving ? "is now in" : away ? "is not observed now, and is in" : "is in";
    const home = model.homeAt(node, frame);
    const spells = spellsIn(node, home, frame);
    const known = spells.some(({ probability }) => probability !== null);
    const main = `${model.name(home)}${known ? ` (probability ${chances(spells)})` : ""}`;
    const others = [...new Set(model.spellsAt(node, frame).map(({ community }) => community))]
      .filter((community) => community !== home).sort((a, b) => a - b)
      .map((r) => `${model.communities[r - 1].number} (${chances(spellsIn(node, r, frame))})`)
      .join(", ");
    if (home === 0) return `${is} ${others || "no community"}.`;
    return `${is} ${main}${others ? `, its main community, and also in ${others}` : ""}.`;
  }

  /** @type {(state: State) => Element[]} */
  function history({ node, frame }) {
    const known = [nodes.kind?.[node], nodes.group?.[node] && `known group ${nodes.group[node]}`];
    const about = known.filter(Boolean).join(", ");
    title(nodes.label[node], `${about && `(${about}) `}${whereabouts(node, frame)}`);
    const row = (label, bars, height, value) => element(
      "div.row", {}, label, ntfnet.strip(model, choose, bars, height),
      element("span.value", {}, value));
    const button = (community) => ntfnet.communityButton(model, choose, community);
    const rows = [];
    if (model.moving) {
      const stays = model.spellsOf(node).filter(({ main }) => main);
      rows.push(row(hint("Member of"), stays.map(({ community, first, last }) => ({
        colour: model.colour(community),
        values: frames.label.map((_, k) => Number(first <= k && k <= last)),
      })), 1, ""));
    }
    if (model.coarse) {
      const held = new Set(model.spellsOf(node).map(({ community }) => community));
      rows.push(...[...held].map((community) => element("div.row", {}, button(community))));
    } else {
      const series = [...model.history(node)].sort((a, b) => sum(b[1]) - sum(a[1]));
      const peak = Math.max(...series.map(([, values]) => Math.max(...values)));
      rows.push(
        hint(`Its ${count(sum(series.map(([, values]) => sum(values))), "link")}, by community:`),
        ...series.map(([community, values]) => row(
          community ? button(community) : hint("Between"),
          [{ colour: model.colour(community), values }], peak,
          sum(values).toLocaleString("en-GB"))),
      );
    }
    const own = model.moves.filter((move) => move.node === node);
    return own.length > 0 ? [...rows, ntfnet.moves(model, choose, own)] : rows;
  }

  /** @returns {Element[]} */
  function moves() {
    const { length } = model.moves;
    const movers = new Set(model.moves.map(({ node }) => node)).size;
    const more = `by ${count(movers, "node")}. Choose one to go there.`;
    title(count(length, "move"), length ? more : "");
    return length ? [ntfnet.moves(model, choose, model.moves)] : [];
  }

  /** @returns {Element[]} */
  function welcome() {
    heading.replaceChildren();
    return [hint([
      "Choose a community to see its members.",
      model.coarse ? "Each disc is one, as the nodes are too many to draw. You can search for them."
        : "Click or search for a node to see its communities over time. A hollow node has no " +
          `link at this moment, and a cross is ${model.moving ? "absent or " : ""}unobserved.`,
    ].join(" "))];
  }

  return {
    root,
    show(state) {
      const { query, node, community, frame } = state;
      const view = node >= 0 ? history : community > 0 ? members : query ? matches
        : state.moves ? moves : welcome;
      // Rebuilt only when it would differ, so that focus and scrolling survive play.
      const changing = node >= 0 ? whereabouts(node, frame)
        : model.moving && community > 0 && model.membersAt(community, frame).map((member) =>
          [member, spellsIn(member, community, frame)[0].first]);
      const key = JSON.stringify([view.name, query, node, community, changing]);
      if (key === shown) return;
      shown = key;
      const focused = body.contains(document.activeElement);
      body.replaceChildren(...view(state));
      if (focused) root.focus({ preventScroll: true });
    },
  };
};
