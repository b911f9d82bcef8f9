// The floor's words for the API's names.

/** @import {Act, Occasion, Role, Severity, State, Verdict} from "./types.js" */
import { say } from "./say.js";

/** @param {Verdict} verdict */
export const verdictWord = (verdict) =>
  ({
    pass: say("Pass", "合格"),
    minor: say("Minor", "次要缺點"),
    major: say("Major", "主要缺點"),
    retake: say("Retake", "重拍"),
  })[verdict];

/** @param {State} state */
export const stateWord = (state) =>
  ({
    open: say("Open", "檢驗中"),
    accepted: say("Accepted", "允收"),
    rejected: say("Rejected", "拒收"),
    hold: say("On hold", "暫扣待判"),
    released: say("Released", "特採放行"),
    void: say("Void", "作廢"),
  })[state];

/** @param {Severity} severity */
export const severityWord = (severity) =>
  ({
    normal: say("Normal", "正常檢驗"),
    tightened: say("Tightened", "加嚴檢驗"),
    reduced: say("Reduced", "減量檢驗"),
  })[severity];

/** @param {Act} act */
export const actWord = (act) =>
  ({
    hold: say("Hold", "暫扣"),
    release: say("Release", "放行"),
    reject: say("Reject", "拒收"),
    reopen: say("Reopen", "重新開啟"),
    void: say("Void", "作廢"),
  })[act];

/** @param {Occasion} occasion */
export const occasionWord = (occasion) =>
  ({
    first: say("First test", "初測"),
    cleaned: say("After cleaning", "清潔後重拍"),
    retest: say("Retest", "複測"),
    stressed: say("After a reliability test", "可靠度試驗後"),
  })[occasion];

/** @param {Role} role */
export const roleWord = (role) =>
  ({
    operator: say("operator", "作業員"),
    supervisor: say("supervisor", "主管"),
    auditor: say("auditor", "稽核員"),
  })[role];

/** @param {"camera" | "person"} judge */
export const judgeWord = (judge) => (judge === "camera" ? say("Camera", "相機") : say("By eye", "人工"));

/** "Spot (item 1)" from "1 Spot", which beside other figures would read as a count. @param {string} title */
export const itemWord = (title) => title.replace(/^(\d+) (.*)$/, say("$2 (item $1)", "$2（項目 $1）"));

/** Headings and labels that several pages have. */
export const words = () => ({
  lot: say("Lot", "批號"),
  module: say("Module", "型號"),
  supplier: say("Supplier", "供應商"),
  customer: say("Customer", "客戶"),
  serial: say("Serial", "序號"),
  date: say("Date", "日期"),
  order: say("Order", "訂單"),
  size: say("Lot size", "批量"),
  quantity: say("Quantity", "數量"),
  verdict: say("Verdict", "判定"),
  state: say("State", "狀態"),
  reason: say("Reason", "原因"),
  when: say("When", "時間"),
  who: say("Who", "人員"),
  from: say("From", "起日"),
  to: say("To", "迄日"),
  stop: say("Stop", "停止"),
});
