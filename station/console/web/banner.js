// The part of the operator's screen that is read from across the bench.

/** @import {Bench, Lot, Verdict} from "./types.js" */
/** @import {Child} from "./dom.js" */
import { h } from "./dom.js";
import { message, say } from "./say.js";
import { shape } from "./shapes.js";
import { bar } from "./widgets.js";
import { itemWord, occasionWord, stateWord, verdictWord } from "./words.js";

/**
 * @param {string} kind
 * @param {string} word
 * @param {string} subject
 * @param {...Child} lines
 */
export const banner = (kind, word, subject, ...lines) =>
  h(
    "div",
    { class: `banner ${kind}` },
    shape(kind),
    h("strong", {}, word),
    h("div", { class: "about" }, h("b", {}, subject), ...lines),
  );

/** @param {string} text */
const line = (text) => h("span", {}, text);

/**
 * What stands for the unit that was tested last: an override or a failed checklist counts, too.
 * @param {NonNullable<Lot["last_test"]>} test
 * @returns {Verdict}
 */
export function shownVerdict({ judgement, occasion, unit }) {
  const counts = judgement.verdict !== "retake" && (occasion === "first" || occasion === "cleaned");
  return counts && unit ? unit.verdict : judgement.verdict;
}

/** @param {Lot} lot */
export function restingBanner(lot) {
  const test = lot.last_test;
  if (lot.here === false) {
    return banner(
      "untested",
      say("Not here", "不在本站"),
      lot.lot,
      line(say(`${lot.station} holds this lot`, `此批由 ${lot.station} 持有`)),
    );
  }
  if (lot.state !== "open" && !test?.since_closing) {
    return banner(lot.state, stateWord(lot.state), lot.lot, line(lot.reason));
  }
  if (!test && lot.check.blocks) {
    return banner("untested", say("Check first", "請先點檢"), lot.lot, line(lot.check.reason));
  }
  if (!test) {
    return banner(
      "idle",
      say("Ready", "就緒"),
      lot.lot,
      line(say("Seat the first module, and scan its label", "放入第一件模組，並掃描其標籤")),
    );
  }
  const verdict = shownVerdict(test);
  const { reason } = test.judgement;
  const remarks = [
    reason ? message(reason) : verdict !== "pass" && itemWord(test.unit?.title ?? ""),
    test.occasion !== "first" && occasionWord(test.occasion),
    test.occasion === "retest" && say("the first verdict counts", "仍以初測判定為準"),
    test.unit?.overridden && say("overridden by a supervisor", "已由主管改判"),
    !reason && test.unit?.awaits_confirmation && say("Marginal: look, then confirm", "臨界：請查看後確認"),
  ];
  return banner(verdict, verdictWord(verdict), test.serial, line(remarks.filter(Boolean).join(" · ")));
}

/**
 * In place of the last verdict, which could be taken for that of the unit now seated.
 * @param {string} serial
 * @param {string} why
 */
export const untestedBanner = (serial, why) => banner("untested", say("Not tested", "未測試"), serial, line(why));

/** The step in progress, in words and as a bar. @param {Bench} bench */
export function progress({ stage = "patterns", step, steps = 1, steps_done: done = 0, prompt }) {
  const patterns = Math.min(done, steps);
  const [text, share] = {
    patterns: [
      step
        ? say(`Pattern ${patterns} of ${steps}: ${step}`, `畫面 ${patterns} / ${steps}`)
        : say("Getting ready", "準備中"),
      (0.7 * patterns) / steps,
    ],
    "supply-range": [say("At the ends of the supply range", "電源範圍測試"), 0.8],
    electrical: [say("Currents, voltages and read-back", "電流、電壓與資料讀回"), 0.9],
    keys: ["", 1],
  }[stage];
  return [line(prompt ? message(prompt) : String(text)), bar(Number(share))];
}

/** @param {Bench} bench */
export function busyBanner(bench) {
  if (bench.stage !== "keys") {
    return banner("open", say("Testing", "測試中"), bench.serial ?? "", progress(bench));
  }
  const keys = Array.from({ length: bench.keys ?? 0 }, (_, index) => {
    const heard = bench.keys_heard?.includes(String.fromCharCode("A".charCodeAt(0) + index));
    return h("span", { class: heard ? "key heard" : "key" }, heard && "✓ ", `SW${index + 1}`);
  });
  return banner("asking", say("Press each key", "請按每個按鍵"), bench.serial ?? "", h("div", { class: "keys" }, keys));
}
