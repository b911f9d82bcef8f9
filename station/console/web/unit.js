// One unit: each of its tests, with the pictures.

/** @import {Entry, Lot, Test, Unit, Visit} from "./types.js" */
import { fileAddress, get, path } from "./api.js";
import { fill, h } from "./dom.js";
import { findingButtons, testNotes, testPicture } from "./findings.js";
import { ask, field } from "./forms.js";
import { askForChecklist, askToOverride, change } from "./lot-actions.js";
import { localTime, message, say } from "./say.js";
import { lotLink } from "./tables.js";
import { button, download, facts, heading, mayOperate, verdictBadge } from "./widgets.js";
import { judgeWord, occasionWord, words } from "./words.js";

/**
 * @param {Lot} lot
 * @param {Test} test
 */
function testPanel(lot, test) {
  const { verdict, electrical = [], not_judged_reasons: skipped } = test.judgement;
  const title = (/** @type {number} */ number) => lot.items.find(({ item }) => item === String(number))?.title ?? "";
  const notJudged = skipped.map(({ item, reason }) => h("li", {}, h("b", {}, title(item)), " ", message(reason)));
  return h(
    "section",
    { class: "panel" },
    h(
      "h2",
      {},
      h("span", {}, occasionWord(test.occasion), verdictBadge(verdict)),
      h(
        "small",
        {},
        [
          test.photographs.length > 0 ? say("Photograph", "照片") : judgeWord(test.judge),
          test.by,
          localTime(test.at),
        ].join(" · "),
      ),
    ),
    test.judge === "person" ? h("p", {}, test.text) : h("div", { class: "picture" }, testPicture(test, lot.layout)),
    h("div", { class: "findings" }, findingButtons(test), testNotes(test)),
    test.photographs.length > 0 &&
      h(
        "div",
        { class: "actions" },
        test.photographs.map(({ file }, index) =>
          download(say(`Photograph ${index + 1}`, `照片 ${index + 1}`), fileAddress(file)),
        ),
      ),
    facts(electrical.map(({ kind, value, unit }) => [message(kind.replace("-", " ")), `${value.toFixed(2)} ${unit}`])),
    skipped.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, say(`Not judged in this test: ${skipped.length}`, `本次未判定：${skipped.length} 項`)),
        h("ul", {}, notJudged),
      ),
  );
}

/**
 * @param {Lot} lot
 * @param {Unit} unit
 */
function actions(lot, { serial, standing, awaits_confirmation: marginal, awaits_checklist: unseen }) {
  const repair = say("Record a repair", "登錄維修");
  const askForRepair = () =>
    ask(repair, say("Record", "登錄"), [field(say("What was done", "維修內容"), "note", { required: true })], (note) =>
      change(lot, "repairs", { serial, ...note }),
    );
  return [
    unseen && button(say("By-eye checklist", "目視檢查表"), () => askForChecklist(lot, serial)),
    marginal &&
      button(say("Confirm the marginal finding", "確認臨界缺點"), () => change(lot, "confirmations", { serial })),
    lot.mode === "production" && standing !== "pass" && button(repair, askForRepair),
    button(say("Override", "改判"), () => askToOverride(lot, serial)),
  ];
}

/** @param {Visit} visit */
export async function unitPage({ root, places: [id, serial], session }) {
  /** @type {[Lot, Unit & {tests: Test[], remarks: Entry[]}]} */
  const [lot, unit] = await Promise.all([get(path`/lots/${id}`), get(path`/lots/${id}/units/${serial}`)]);
  const label = words();
  fill(
    root,
    heading([unit.serial, verdictBadge(unit.verdict)], mayOperate(session) && actions(lot, unit)),
    h(
      "section",
      { class: "panel" },
      facts([
        [label.lot, lotLink(lot.id, lot.lot)],
        [label.module, lot.module],
        [label.supplier, lot.supplier],
        [say("In the sample", "樣本序"), `${unit.number} / ${lot.sample}`],
      ]),
      unit.remarks.map((entry) =>
        h("p", {}, entry.text, h("small", { class: "faint" }, ` · ${entry.by} · ${localTime(entry.at)}`)),
      ),
    ),
    unit.tests.map((test) => testPanel(lot, test)),
  );
}
