// The small parts that pages are put together from.

/** @import {Child} from "./dom.js" */
/** @import {Session, State, Verdict} from "./types.js" */
import { reasonOf } from "./api.js";
import { h } from "./dom.js";
import { say } from "./say.js";
import { shape } from "./shapes.js";
import { stateWord, verdictWord } from "./words.js";

/** Only for hiding what would be refused: the station enforces it. @param {Session} session */
export const mayOperate = (session) => session.person?.role !== "auditor";

/**
 * A message at the foot of the screen. Bad news stays until it is touched.
 * @param {string} text
 * @param {"good" | "bad"} tone
 */
export function toast(text, tone = "good") {
  document.querySelector(".toast")?.remove();
  /** @type {HTMLElement} */
  const note = h("div", { class: `toast ${tone}`, role: "alert", click: () => note.remove() }, text);
  document.body.append(note);
  if (tone === "good") {
    setTimeout(() => note.remove(), 4000);
  }
}

/**
 * It ignores a second press while the first is at work, and shows a refusal.
 * @param {Child} label
 * @param {() => unknown} act
 * @param {string} kind
 */
export function button(label, act, kind = "") {
  const element = h("button", { type: "button", class: kind }, label);
  element.addEventListener("click", async () => {
    if (element.ariaBusy === "true") {
      return;
    }
    element.ariaBusy = "true";
    try {
      await act();
    } catch (error) {
      toast(reasonOf(error), "bad");
    }
    element.ariaBusy = "false";
  });
  return element;
}

/**
 * @param {string} label
 * @param {string} url
 */
export const download = (label, url) => h("a", { class: "button", href: url, target: "_blank" }, label);

/** @param {Verdict} verdict */
export const verdictBadge = (verdict) => h("span", { class: `badge ${verdict}` }, shape(verdict), verdictWord(verdict));

/** @param {State} state */
export const stateBadge = (state) => h("span", { class: `badge ${state}` }, shape(state), stateWord(state));

/**
 * @param {string} title
 * @param {...Child} children
 */
export const panel = (title, ...children) => h("section", { class: "panel" }, h("h2", {}, title), ...children);

/**
 * @param {Child} title
 * @param {...Child} actions
 */
export const heading = (title, ...actions) =>
  h("div", { class: "heading" }, h("h1", {}, title), h("div", { class: "actions" }, ...actions));

/** @param {[string, Child][]} pairs */
export const facts = (pairs) =>
  h(
    "dl",
    { class: "facts" },
    pairs.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value === "" ? "–" : value))),
  );

/**
 * @template Row
 * @param {Row[]} rows
 * @param {[string, (row: Row) => Child, string?][]} columns Each one's title, cell and class.
 */
export function table(rows, columns) {
  if (rows.length === 0) {
    return h("p", { class: "faint" }, say("None", "無"));
  }
  const titles = columns.map(([title, , kind]) => h("th", { class: kind, scope: "col" }, title));
  const lines = rows.map((row) =>
    h(
      "tr",
      {},
      columns.map(([, cell, kind]) => h("td", { class: kind }, cell(row))),
    ),
  );
  return h("div", { class: "table" }, h("table", {}, h("thead", {}, h("tr", {}, titles)), h("tbody", {}, lines)));
}

/**
 * @param {number} share From 0 to 1.
 * @param {string} kind
 */
export function bar(share, kind = "") {
  const part = h("div");
  part.style.width = `${100 * Math.max(0, Math.min(share, 1))}%`;
  return h("div", { class: `bar ${kind}` }, part);
}
