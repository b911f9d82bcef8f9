// Yield, Pareto, p-chart and switching, over the closed lots that match.

/** @import {ParetoBar, Point} from "./charts.js" */
/** @import {Severity, Visit} from "./types.js" */
import { address, get, post, reasonOf } from "./api.js";
import { pareto, pChart } from "./charts.js";
import { fill, h } from "./dom.js";
import { ask, choice, filterForm, go } from "./forms.js";
import { reasonField } from "./lot-actions.js";
import { percent, say } from "./say.js";
import { filterFields } from "./search.js";
import { button, download, heading, panel, table } from "./widgets.js";
import { severityWord, verdictWord, words } from "./words.js";

/** @typedef {{severity: Severity, discontinued: boolean, why: string}} Switching */
/**
 * @typedef {{supplier: string, module: string, lots: number, accepted: number, rejected: number, inspected: number,
 *   failed: number, major: Switching, minor: Switching}} Score
 */
/** @typedef {{suppliers: Score[], pareto: ParetoBar[], p_chart: Point[], mean_p: number}} Scorecard */

/** @param {Switching} switching */
const standing = ({ severity, discontinued, why }) => [
  h(
    "b",
    { class: discontinued ? "discontinued" : severity },
    discontinued ? say("Discontinued", "停止檢驗") : severityWord(severity),
  ),
  h("small", { class: "why" }, why),
];

/** @param {Score} score */
function askToSwitch({ supplier, module }) {
  const orders = [
    ["tighten", say("To tightened inspection", "轉為加嚴檢驗")],
    ["reduce", say("To reduced inspection", "轉為減量檢驗")],
    ["restore", say("From reduced back to normal", "由減量恢復正常檢驗")],
    ["resume", say("Resume after corrective action", "改善後恢復檢驗")],
  ];
  ask(
    `${supplier} · ${module}`,
    say("Switch", "轉換"),
    [choice(say("Switch", "轉換"), "order", orders), reasonField()],
    (values) => post("/switching", { supplier, module, ...values }).then(() => go()),
  );
}

/**
 * @param {Scorecard} card
 * @param {boolean} supervises
 */
function review(card, supervises) {
  if (card.suppliers.length === 0) {
    return [h("p", { class: "faint" }, say("No closed lot matches.", "沒有符合條件且已結批的批次。"))];
  }
  const sum = (/** @type {"lots" | "accepted" | "inspected" | "failed"} */ key) =>
    card.suppliers.reduce((total, score) => total + score[key], 0);
  const yieldOf = (/** @type {number} */ failed, /** @type {number} */ inspected) =>
    inspected > 0 ? percent(1 - failed / inspected) : "–";
  const headline = [
    [yieldOf(sum("failed"), sum("inspected")), say("Yield of inspected units", "樣本良率")],
    [`${sum("accepted")} / ${sum("lots")}`, say("Lots accepted", "允收批數")],
    [sum("inspected"), say("Units inspected", "檢驗件數")],
    [sum("failed"), say("Units failed", "不良件數")],
  ];
  return [
    h(
      "div",
      { class: "headline" },
      headline.map(([value, name]) =>
        h("div", { class: "panel" }, h("b", {}, value), h("span", { class: "faint" }, name)),
      ),
    ),
    h(
      "div",
      { class: "columns even" },
      panel(say("Pareto: failed units by item", "柏拉圖：各項目不良件數"), pareto(card.pareto)),
      panel(
        say("p-chart: share failed in each lot", "p 管制圖：各批不良率"),
        card.p_chart.length > 0 && pChart(card.p_chart, card.mean_p),
      ),
    ),
    panel(
      say("Suppliers, and the inspection in force", "供應商與現行檢驗嚴格度"),
      table(card.suppliers, [
        [words().supplier, (score) => [score.supplier || "–", h("small", { class: "why" }, score.module)]],
        [say("Accepted", "允收"), (score) => `${score.accepted} / ${score.lots}`, "number"],
        [say("Yield", "良率"), (score) => yieldOf(score.failed, score.inspected), "number"],
        [verdictWord("major"), (score) => standing(score.major)],
        [verdictWord("minor"), (score) => standing(score.minor)],
        ["", (score) => supervises && button(say("Switch", "轉換"), () => askToSwitch(score)), "tight"],
      ]),
    ),
  ];
}

/** @param {Visit} visit */
export async function qualityPage({ root, query, session }) {
  const found = await get("/scorecard", query).then(
    (card) => review(card, session.person?.role === "supervisor"),
    (error) => h("p", { class: "refusal", role: "alert" }, reasonOf(error)),
  );
  const report = (/** @type {string} */ format) =>
    download(format.toUpperCase(), address("/scorecard/report", { ...query, format }));
  fill(
    root,
    heading(say("Quality", "品質"), ["pdf", "xlsx"].map(report)),
    filterForm("quality", filterFields(query, ["supplier", "module", "from", "to"])),
    found,
  );
}
