// The sample so far, against each class's plan.

/** @import {Lot, LotRow} from "./types.js" */
import { path } from "./api.js";
import { h } from "./dom.js";
import { say } from "./say.js";
import { shape } from "./shapes.js";
import { bar } from "./widgets.js";
import { severityWord, verdictWord } from "./words.js";

/**
 * @param {LotRow} lot
 * @param {"major" | "minor"} level
 */
function classTally(lot, level) {
  const { severity, n, ac, re, found } = lot[level];
  const seen = Math.min(lot.inspected, n);
  const figure = (/** @type {string} */ name, /** @type {number} */ value, kind = "") =>
    h("span", { class: `figure ${kind}` }, h("b", {}, value), h("small", {}, name));
  return h(
    "div",
    { class: "tally", "data-class": level },
    h(
      "div",
      {},
      h("b", {}, verdictWord(level), severity && h("small", { class: severity }, severityWord(severity))),
      bar(seen / n),
      h("small", {}, `${seen} / ${n}`),
    ),
    figure(say("Found", "發現"), found, re !== null && found >= re ? "found over" : found > 0 ? "found some" : "found"),
    ac !== null && re !== null && [figure("Ac", ac), figure("Re", re)],
  );
}

/** @param {LotRow} lot */
export const tallies = (lot) => [classTally(lot, "major"), classTally(lot, "minor")];

/** The latest units, each a link to its pictures. @param {Lot} lot */
export const unitStrip = (lot) =>
  h(
    "div",
    { class: "strip" },
    lot.latest_units.map(({ serial, verdict }) =>
      h(
        "a",
        {
          class: verdict,
          href: path`#/lots/${lot.id}/${serial}`,
          title: `${serial}: ${verdictWord(verdict)}`,
          tabindex: -1,
        },
        shape(verdict),
      ),
    ),
  );
