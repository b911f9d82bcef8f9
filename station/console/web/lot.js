// One lot: its decision, what can be done with it, and its record.

/** @import {Entry, Lot, Unit, Visit} from "./types.js" */
import { address, get, path } from "./api.js";
import { fill, h } from "./dom.js";
import { ask } from "./forms.js";
import {
  askForResult,
  askForRoom,
  askForSheet,
  askToHandOver,
  askToRule,
  askToShip,
  change,
  printReport,
  reasonField,
} from "./lot-actions.js";
import { localTime, say } from "./say.js";
import { lotLink, paged, shipmentsTable, tabs, unitLink } from "./tables.js";
import { tallies } from "./tally.js";
import { button, download, facts, heading, mayOperate, stateBadge, table, verdictBadge } from "./widgets.js";
import { actWord, itemWord, judgeWord, verdictWord, words } from "./words.js";

/** @param {Entry} entry */
const mayBeVoided = (entry) =>
  !entry.void && /^(unit\.|reliability\.|lot\.(shipped|returned)|record\.(room|packing))/.test(entry.type);

/** @param {Lot} lot */
function operatorActions(lot) {
  const lookedAtAll = say(`By eye: all ${lot.awaiting_checklist} good`, `目視：${lot.awaiting_checklist} 件全部良好`);
  const statement = say(
    "You have looked at each of them, and it passes every row.",
    "您已逐件目視，且各項目均為良好。",
  );
  const whileOpen = [
    h("a", { class: "button primary", href: path`#/inspect/${lot.id}` }, say("Inspect", "檢驗")),
    button(say("Close the lot", "結批判定"), () => change(lot, "close")),
    button(say("Upload a sheet", "上傳表格"), () => askForSheet(lot)),
    button(say("Record by eye", "人工登錄"), () => askForResult(lot)),
    button(say("Room", "檢驗環境"), () => askForRoom(lot)),
    h("a", { class: "button", href: path`#/card?lot=${lot.id}` }, say("Command card", "指令條碼卡")),
    lot.awaiting_checklist > 0 &&
      button(lookedAtAll, () =>
        ask(lookedAtAll, say("Record", "登錄"), [h("p", {}, statement)], () => change(lot, "checklist")),
      ),
  ];
  return [
    ...(lot.state === "open" ? whileOpen : []),
    lot.may_ship && button(say("Ship", "出貨"), () => askToShip(lot), "primary"),
  ];
}

/** @param {Lot} lot */
function supervisorActions(lot) {
  const renew = say("New golden sample", "改用新的標準樣品");
  return [
    ...lot.acts.map((act) =>
      button(actWord(act), () => askToRule(lot, act), act === "void" || act === "reject" ? "danger" : ""),
    ),
    lot.state === "open" &&
      lot.last_test &&
      button(renew, () => ask(renew, renew, [reasonField()], (why) => change(lot, "golden", why))),
  ];
}

/**
 * @param {Lot} lot
 * @param {Unit[]} units
 */
const unitsTable = (lot, units) =>
  table(units, [
    ["#", (unit) => unit.number, "number"],
    [words().serial, (unit) => unitLink(lot.id, unit.serial)],
    [words().verdict, (unit) => verdictBadge(unit.verdict)],
    [say("Item", "項目"), (unit) => [itemWord(unit.title), unit.overridden && say(" (overridden)", "（已改判）")]],
    [say("Judged by", "判定方式"), (unit) => judgeWord(unit.judged_by)],
    [words().who, (unit) => unit.inspector],
  ]);

/**
 * @param {Lot} lot
 * @param {Entry[]} entries
 * @param {boolean} supervises
 */
function entriesTable(lot, entries, supervises) {
  const strike = (/** @type {Entry} */ entry) =>
    ask(say("Void this entry", "作廢此筆記錄"), actWord("void"), [h("p", {}, entry.text), reasonField()], (why) =>
      change(lot, "voidings", { entry: entry.id, ...why }),
    );
  return table(entries, [
    [words().when, (entry) => localTime(entry.at), "tight"],
    [words().who, (entry) => entry.by],
    [say("What", "內容"), (entry) => entry.text],
    [
      "",
      (entry) => supervises && mayBeVoided(entry) && button(`${actWord("void")}…`, () => strike(entry), "quiet"),
      "tight",
    ],
  ]);
}

/** @param {Record<string, number>[]} draw */
const drawTable = (draw) =>
  table(draw, [
    ["#", (row) => row.number, "number"],
    [say("Unit", "第幾件"), (row) => row.unit, "number"],
    [say("Carton", "箱"), (row) => row.carton, "number"],
    [say("Tray", "盤"), (row) => row.tray, "number"],
    [say("Place", "位置"), (row) => row.place, "number"],
  ]);

/**
 * @param {Lot} lot
 * @param {Visit} visit
 */
async function record(lot, { query, session }) {
  const route = path`/lots/${lot.id}`;
  const supervises = session.person?.role === "supervisor";
  const units = (/** @type {boolean} */ failed) =>
    paged(`${route}/units`, { failed: String(failed) }, (answer) => unitsTable(lot, answer.units));
  /** @type {[string, string, () => Promise<HTMLElement> | HTMLElement][]} */
  const views = [
    ["units", say("Units", "全部樣本"), () => units(false)],
    ["failed", say("Failed", "不良品"), () => units(true)],
    ["shipments", say("Shipments", "出貨"), () => shipmentsTable(lot.shipments)],
    [
      "log",
      say("Log", "記錄"),
      () => paged(`${route}/entries`, {}, ({ entries }) => entriesTable(lot, entries, supervises)),
    ],
  ];
  if (lot.mode === "sampling") {
    views.push(["draw", say("Which to take", "抽樣位置"), async () => drawTable((await get(`${route}/draw`)).draw)]);
  }
  const [chosen, , draw] = views.find(([name]) => name === query.show) ?? views[lot.failed > 0 ? 1 : 0];
  const titles = views.map(([name, title]) => [name, title]);
  return h("section", { class: "panel" }, tabs(`#${route}`, "show", titles, chosen), await draw());
}

/** @param {Visit} visit */
export async function lotPage(visit) {
  const { root, places, session } = visit;
  /** @type {Lot} */
  const lot = await get(path`/lots/${places[0]}`);
  const label = words();
  const report = (/** @type {string} */ format) =>
    download(format.toUpperCase(), address(path`/lots/${lot.id}/report`, { format }));
  const actions = [
    ...(mayOperate(session) ? operatorActions(lot) : []),
    mayOperate(session) && Boolean(lot.station) && button(say("Hand over", "移交"), () => askToHandOver(lot)),
    ...(session.person?.role === "supervisor" ? supervisorActions(lot) : []),
  ].filter(() => lot.here !== false);
  const unusual = /** @type {const} */ (["major", "minor"]).filter(
    (level) => (lot[level].severity ?? "normal") !== "normal",
  );
  fill(
    root,
    heading(
      [lot.lot, stateBadge(lot.state)],
      button(say("Print the report", "列印報告"), () => printReport(lot)),
      ["pdf", "xlsx", "csv"].map(report),
    ),
    h(
      "div",
      { class: "columns" },
      h(
        "section",
        { class: "panel" },
        h("p", { class: "reason" }, lot.reason),
        lot.here === false &&
          h(
            "p",
            { class: "note" },
            say(
              `${lot.station} holds this lot, so it can only be read here.`,
              `此批由 ${lot.station} 持有，本站僅能查閱。`,
            ),
          ),
        lot.namesakes?.map((id) =>
          h(
            "p",
            { class: "note" },
            say("Its number was used twice. ", "批號重複。"),
            lotLink(id, say("See the other lot", "查看另一批")),
          ),
        ),
        facts([
          [label.module, lot.module],
          [label.supplier, lot.supplier],
          [label.order, lot.order],
          [label.date, lot.date],
          [label.size, lot.size],
          [say("Shipped · withheld · left", "已出貨 · 扣留 · 尚餘"), `${lot.shipped} · ${lot.withheld} · ${lot.left}`],
        ]),
      ),
      h(
        "section",
        { class: "panel" },
        tallies(lot),
        unusual.map((level) => h("small", { class: "faint" }, `${verdictWord(level)}: ${lot[level].why}`)),
      ),
    ),
    actions.some(Boolean) && h("div", { class: "actions" }, actions),
    await record(lot, visit),
  );
}
