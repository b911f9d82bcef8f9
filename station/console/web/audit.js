/** @import {Visit} from "./types.js" */
import { get, reasonOf } from "./api.js";
import { banner } from "./banner.js";
import { fill, h } from "./dom.js";
import { field, valuesOf } from "./forms.js";
import { say } from "./say.js";
import { heading, panel } from "./widgets.js";

/** @param {{intact: boolean, events: number, files: number, head: string, problem_count: number, problems: string[]}} audit */
function outcome({ intact, events, files, head, problem_count: count, problems }) {
  const checked = say(`Events: ${events} · Files: ${files}`, `${events} 筆事件、${files} 個檔案`);
  if (intact) {
    return [
      banner("pass", say("Intact", "完整"), checked),
      panel(say("The log now ends in this hash", "目前記錄末端的雜湊值"), h("pre", {}, head)),
    ];
  }
  return [
    banner("major", say("Failed", "未通過"), say(`Problems: ${count}`, `${count} 個問題`), h("span", {}, checked)),
    panel(
      say("Problems", "問題"),
      h(
        "ul",
        {},
        problems.map((problem) => h("li", {}, problem)),
      ),
    ),
  ];
}

/** @param {Visit} visit */
export function auditPage({ root }) {
  const result = h("div", { class: "stack", role: "status" });
  const start = h("button", { class: "primary" }, say("Check the records", "核對記錄"));
  const form = h(
    "form",
    { class: "filter panel" },
    field(say("The hash at the foot of a printed report, if you have one", "報告頁尾的雜湊值（可留空）"), "head"),
    start,
  );
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    start.disabled = true;
    fill(result, banner("open", say("Checking", "核對中"), ""));
    fill(
      result,
      await get("/audit", valuesOf(form)).then(outcome, (error) => h("p", { class: "refusal" }, reasonOf(error))),
    );
    start.disabled = false;
  });
  const purpose = say(
    "Checks every link of the log, every table against it, and every picture. A printed hash vouches for all before it.",
    "核對記錄的每個環節、各資料表與每張影像。紙本上的雜湊值可證明其之前的記錄未遭改寫。",
  );
  fill(root, heading(say("Audit", "稽核")), h("p", { class: "faint" }, purpose), form, result);
}
