// Who moved, from where to where, and when.
"use strict";

/**
 * A table of moves, each of which leads to its node and its moment.
 * @param {Model} model
 * @param {Choose} choose
 * @param {Move[]} moves
 * @returns {Element}
 */
ntfnet.moves = function (model, choose, moves) {
  const { element, chance, swatch } = ntfnet;
  const cells = (...contents) => contents.map((each) => element("span", {}, ...[each].flat()));
  const row = ({ node, from, to, slice, time, probability }) => {
    const [id, p] = [model.nodes.label[node], chance(probability)];
    const title = `${id} moves from ${model.name(from)} to ${model.name(to)}: ${time}. ` +
      `The probability of its stay there is ${p}.`;
    const place = (community) => [swatch(model, community), model.name(community)];
    return element(
      "button.move",
      { type: "button", title, click: () => choose({ node, community: 0, frame: slice }) },
      ...cells(id, place(from), place(to), time, p),
    );
  };
  const list = ntfnet.longList("div.moves", moves, row);
  list.prepend(element("div.move", {}, ...cells("Node", "From", "To", "When", "Prob.")));
  return list;
};
