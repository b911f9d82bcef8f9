// The start-of-shift check, as a step of the set-up.

/** @import {Guide} from "./setup.js" */
/** @import {Module, Standing, Visit} from "./types.js" */
import { address, get, path, post } from "./api.js";
import { progress } from "./banner.js";
import { seating, tell } from "./bench-controls.js";
import { h } from "./dom.js";
import { ask, go } from "./forms.js";
import { reasonField } from "./lot-actions.js";
import { localTime, message, say } from "./say.js";
import { shape } from "./shapes.js";
import { button, table } from "./widgets.js";
import { words } from "./words.js";

/** @typedef {{at: string, by: string, passed: boolean, reason: string, drift_percent: Record<string, number | null>}} Check */
/** @typedef {Standing & {checks: Check[], studies: {id: string, at: string}[]}} Checks */

/** @param {Checks} record */
function history({ checks, studies }) {
  const drift = (/** @type {string} */ key) => (/** @type {Check} */ check) => {
    const value = check.drift_percent[key];
    return value === null
      ? "–"
      : `${value.toLocaleString("en", { signDisplay: "exceptZero", minimumFractionDigits: 1, maximumFractionDigits: 1 })} %`;
  };
  const outcome = (/** @type {Check} */ { passed, reason }) =>
    h(
      "span",
      { class: `badge ${passed ? "pass" : "major"}`, title: reason },
      shape(passed ? "pass" : "major"),
      passed ? say("Passed", "合格") : say("Failed", "不合格"),
    );
  const studyLink = (/** @type {Checks["studies"][0]} */ { id, at }) =>
    h(
      "a",
      { class: "button", href: address(path`/studies/${id}/report`), target: "_blank" },
      `${say("Gauge study", "量測系統分析")} ${localTime(at)}`,
    );
  return h(
    "div",
    { class: "stack history" },
    h("h2", {}, say("Checks, and drift from the golden sample", "點檢記錄與相對於標準樣品的漂移")),
    table(checks, [
      [words().when, (check) => localTime(check.at), "tight"],
      [words().who, (check) => check.by],
      [say("Lamp", "光源"), drift("lamp"), "number"],
      [say("Focus", "對焦"), drift("focus"), "number"],
      [say("Scale", "倍率"), drift("scale"), "number"],
      ["", outcome],
    ]),
    h("div", { class: "actions" }, studies.slice(-3).reverse().map(studyLink)),
  );
}

/**
 * @param {Module} module
 * @param {Visit} visit
 * @returns {Promise<Guide>}
 */
export async function checking({ module }, { query, session }) {
  /** @type {Checks} */
  const record = await get("/checks", { module });
  const waive = say("Waive", "核准放行");
  const askToWaive = () =>
    ask(`${waive} · ${module}`, waive, [reasonField()], (why) =>
      post("/checks/waiver", { module, ...why }).then(() => go()),
    );
  const goesBack = query.lot && !record.blocks;
  return {
    task: "check",
    title: say("3 · Start-of-shift check", "3 · 開班點檢"),
    atRest: history(record),
    invitation: () => [
      h("p", { class: record.blocks ? "refusal" : record.state === "valid" && "taught" }, record.reason),
      goesBack && button(say("Back to the lot", "回到批次"), () => go(path`#/inspect/${query.lot}`), "primary"),
      button(say("Check the station", "開始點檢"), () => tell("check", { module }), goesBack ? "" : "primary"),
      record.blocks && session.person?.role === "supervisor" && button(waive, askToWaive),
    ],
    running(bench) {
      const unit = bench.unit === 2 ? say("The known bad unit", "點檢不良品") : say("The known good unit", "點檢良品");
      const request = bench.retake ? message(bench.retake) : say("Seat it.", "請放入。");
      return [h("h2", {}, unit), ...(bench.awaits ? seating(request) : progress(bench))];
    },
  };
}
