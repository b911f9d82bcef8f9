// What the one key does. It only picks among things that the station will check for itself.

/** @import {Lot} from "./types.js" */
import { say } from "./say.js";

/** @typedef {"check" | "dismiss" | "wait" | "retake" | "confirm" | "checklist" | "close" | "unlabelled" | "scan" | "print" | "leave"} Step */

/**
 * @param {Lot} lot
 * @param {{busy: boolean, refused: boolean, printed: boolean}} screen
 * @returns {Step}
 */
export function nextStep(lot, { busy, refused, printed }) {
  const test = lot.last_test;
  if (refused) {
    return "dismiss";
  }
  if (lot.here === false) {
    return "leave";
  }
  if (busy) {
    return "wait";
  }
  if (test?.judgement.verdict === "retake" && (lot.state === "open" || test.since_closing)) {
    return lot.check.blocks ? "check" : "retake";
  }
  if (lot.state !== "open") {
    return printed ? "leave" : "print";
  }
  if (test?.unit?.awaits_confirmation) {
    return "confirm";
  }
  if (test?.unit?.awaits_checklist) {
    return "checklist";
  }
  if (lot.decidable) {
    return "close";
  }
  if (lot.check.blocks) {
    return "check";
  }
  // Where units have labels, a slip of the foot must not count the seated one again under a sample number.
  return !test || test.serial.startsWith("#") ? "unlabelled" : "scan";
}

/**
 * @param {Step} step
 * @param {number} failedRows How many rows of the checklist are marked.
 */
export const stepLabel = (step, failedRows) =>
  ({
    check: say("Start-of-shift check", "開班點檢"),
    dismiss: say("Understood", "知道了"),
    wait: say("Testing…", "測試中…"),
    retake: say("Test it again", "再測一次"),
    confirm: say("Confirm the marginal finding", "確認臨界缺點"),
    checklist:
      failedRows > 0
        ? say(`By eye: record ${failedRows} failed`, `目視：記錄 ${failedRows} 項不良`)
        : say("By eye: all good", "目視：全部良好"),
    close: say("Close the lot", "結批判定"),
    unlabelled: say("Test a unit with no label", "測試無標籤的模組"),
    scan: say("Scan the next unit", "請掃描下一件"),
    print: say("Print the report", "列印報告"),
    leave: say("Next lot", "下一批"),
  })[step];
