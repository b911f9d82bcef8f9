// Draws the operator's screen. What its keys and buttons do is in inspect.js.

/** @import {Bench, Lot} from "./types.js" */
/** @import {Step} from "./next-step.js" */
import { path, post } from "./api.js";
import { busyBanner, restingBanner, untestedBanner } from "./banner.js";
import { fill, h } from "./dom.js";
import { findingButtons, testNotes, testPicture } from "./findings.js";
import { livePicture } from "./live-picture.js";
import { askForResult, askToOverride } from "./lot-actions.js";
import { stepLabel } from "./next-step.js";
import { say } from "./say.js";
import { onChange } from "./station.js";
import { tallies, unitStrip } from "./tally.js";
import { button } from "./widgets.js";
import { words } from "./words.js";

/** @typedef {{serial: string, why: string, known?: boolean}} Untested */
/** @typedef {{lot: Lot, bench: Bench, step: Step, settling: boolean, failed: string[], untested: Untested | null}} Scene */

/**
 * @typedef {object} Controls
 * @property {() => unknown} proceed
 * @property {(request: object) => unknown} test
 * @property {(item: string) => unknown} mark
 * @property {() => unknown} photograph
 */

/**
 * @param {Pick<Scene, "lot" | "step" | "failed">} scene
 * @param {Controls} controls
 */
function checklist({ lot, step, failed }, controls) {
  const asking = step === "checklist";
  const rows = lot.checklist.map(({ item, title }) => {
    const row = button(title, () => controls.mark(item), "check");
    row.ariaPressed = String(failed.includes(item));
    row.disabled = !asking;
    return row;
  });
  const skipped = lot.awaiting_checklist - (lot.last_test?.unit?.awaits_checklist ? 1 : 0);
  const hint = asking
    ? say("Touch any row that fails", "點選不良的項目")
    : skipped > 0 && say(`${skipped} not looked at`, `${skipped} 件尚未目視`);
  return [h("h2", {}, say("By eye", "目視檢查"), h("small", {}, hint)), h("div", { class: "checks" }, rows)];
}

/**
 * @param {Pick<Scene, "lot" | "step" | "untested">} scene
 * @param {Controls} controls
 */
function otherActions({ lot, step, untested }, controls) {
  if (step === "wait") {
    return [button(words().stop, () => post("/bench/stop"), "danger")];
  }
  if (step === "dismiss") {
    const serial = untested?.serial;
    return [
      untested?.known && button(say("Retest it", "複測此件"), () => controls.test({ serial, occasion: "retest" })),
    ];
  }
  if (lot.state !== "open" || lot.here === false) {
    return [h("a", { class: "button", href: path`#/lots/${lot.id}` }, say("The lot's record", "批次記錄"))];
  }
  const unit = step === "retake" ? null : lot.last_test?.unit;
  const unread = step === "retake" && lot.last_test?.photographs.length ? lot.last_test : null;
  const again = (/** @type {string} */ occasion) => () => controls.test({ serial: unit?.serial, occasion });
  return [
    unread && button(say("Fail by eye", "人工判定不合格"), () => askForResult(lot, unread)),
    unit && unit.verdict !== "pass" && button(say("Wiped", "已清潔"), again("cleaned")),
    unit && button(say("Retest", "複測"), again("retest")),
    unit && button(say("Override", "改判"), () => askToOverride(lot, unit.serial)),
    step !== "unlabelled" && button(say("No label", "無標籤"), () => controls.test({ unlabelled: true })),
    button(say("Photograph", "拍照"), controls.photograph),
  ];
}

/** @param {Lot} lot */
const lotPanel = (lot) => [
  h(
    "div",
    { class: "lot-line" },
    h("a", { href: path`#/lots/${lot.id}` }, lot.lot),
    h("b", {}, `${lot.inspected} / ${lot.sample}`),
  ),
  h("p", { class: "faint one-line" }, [lot.module, lot.supplier].filter(Boolean).join(" · ")),
  ...tallies(lot),
  unitStrip(lot),
];

/**
 * @param {HTMLElement} root
 * @param {Controls} controls
 * @param {{scan: HTMLElement, virtualUnit: HTMLElement | null}} inputs
 * @returns {(scene: Scene) => void}
 */
export function inspectView(root, controls, { scan, virtualUnit }) {
  const verdict = h("section", { class: "verdict", role: "status" });
  const picture = h("div", { class: "picture" });
  const findings = h("div", { class: "findings" });
  const sample = h("section", { class: "panel sample" });
  const byEye = h("section", { class: "panel by-eye" });
  const others = h("div", { class: "actions" });
  const proceed = h("button", { type: "button", class: "primary proceed", click: controls.proceed });
  const live = livePicture();
  root.className = "inspect";
  fill(
    root,
    verdict,
    h("section", { class: "stage" }, picture, findings, virtualUnit),
    h("aside", {}, sample, byEye),
    h("div", { class: "scan-bar" }, scan, proceed, others),
  );

  const drawBanner = onChange((/** @type {{lot: Lot, running: Bench | null, untested: Untested | null}} */ now) => {
    const { lot, running, untested } = now;
    fill(
      verdict,
      running ? busyBanner(running) : untested ? untestedBanner(untested.serial, untested.why) : restingBanner(lot),
    );
  });
  const drawStage = onChange((/** @type {{test: Lot["last_test"], layout: Lot["layout"], running: boolean}} */ now) => {
    const test = now.running ? null : now.test;
    fill(
      picture,
      now.running
        ? live.element
        : test
          ? testPicture(test, now.layout)
          : h("p", { class: "faint" }, say("The unit's picture appears here", "模組影像將顯示於此")),
    );
    fill(findings, test && findingButtons(test), test && testNotes(test));
  });
  const drawSample = onChange((/** @type {Lot} */ lot) => fill(sample, lotPanel(lot)));
  const drawControls = onChange((/** @type {Omit<Scene, "bench" | "settling">} */ now) => {
    proceed.disabled = now.step === "wait" || now.step === "scan";
    proceed.dataset.step = now.step;
    fill(proceed, stepLabel(now.step, now.failed.length), !proceed.disabled && h("kbd", {}, "Enter"));
    fill(byEye, checklist(now, controls));
    fill(others, otherActions(now, controls));
  });

  return ({ lot, bench, step, settling, failed, untested }) => {
    proceed.classList.toggle("settling", settling);
    const running = bench.busy && bench.lot_id === lot.id;
    if (running) {
      live.follow(bench);
    }
    drawBanner({ lot, running: running ? bench : null, untested });
    drawStage({ test: untested ? null : lot.last_test, layout: lot.layout, running });
    drawSample(lot);
    drawControls({ lot, step, failed, untested });
  };
}
