// The dialogs that change a lot. Whether a change is allowed, and to whom, is for the station to say.

/** @import {Act, Lot, Module, Station} from "./types.js" */
import { get, path, post, upload } from "./api.js";
import { h } from "./dom.js";
import { ask, choice, field, go, tick } from "./forms.js";
import { say } from "./say.js";
import { toast } from "./widgets.js";
import { actWord, words } from "./words.js";

export const reasonField = () =>
  field(say("Reason, kept with your name", "原因（將與您的姓名一併記錄）"), "reason", { required: true });

/** @param {string} title */
const count = (title, name = "quantity", required = true) => field(title, name, { type: "number", min: 1, required });

/**
 * Sends a change, and shows the page afresh.
 * @param {Lot} lot
 * @param {string} what
 * @param {object} body
 */
export const change = (lot, what, body = {}) => post(path`/lots/${lot.id}/${what}`, body).then(() => go());

/**
 * @param {string} name
 * @param {(lot: Lot) => unknown} opened
 */
export async function askToOpenLot(name, opened) {
  /** @type {{modules: Module[]}} */
  const { modules } = await get("/modules");
  const label = words();
  const fields = [
    field(label.lot, "lot", { value: name, required: true }),
    choice(
      label.module,
      "module",
      modules.map(({ module }) => [module, module]),
    ),
    count(label.size, "size"),
    field(label.supplier, "supplier"),
    field(label.order, "order"),
    field(say("Replaces rejected lot", "再送驗的原批號"), "resubmits"),
    tick(say("Production: test every unit", "生產批：全數檢驗"), "production"),
  ];
  ask(say("Open a lot", "開立新批"), say("Open", "開立"), fields, (values) => post("/lots", values).then(opened));
}

/**
 * @param {Lot} lot
 * @param {Act} act
 */
export function askToRule(lot, act) {
  ask(`${actWord(act)} · ${lot.lot}`, actWord(act), [reasonField()], (values) =>
    change(lot, "rulings", { act, ...values }),
  );
}

/** @param {Lot} lot */
export function askToShip(lot) {
  const label = words();
  const fields = [
    field(label.customer, "customer", { required: true }),
    count(say(`Quantity (${lot.left} left)`, `數量（尚餘 ${lot.left}）`)),
    field(label.order, "order"),
    field(say("Date, if not today", "日期（預設為今天）"), "date", { placeholder: "YYYY-MM-DD" }),
  ];
  ask(`${say("Ship", "出貨")} · ${lot.lot}`, say("Ship", "出貨"), fields, (values) => change(lot, "shipments", values));
}

/** @param {Lot} lot */
export async function askToHandOver(lot) {
  /** @type {Station} */
  const { plant } = await get("/station");
  const stations = (plant?.stations ?? []).map((name) => [name, name]);
  const fields = [choice(say("To the station", "移交至"), "to", stations), field(say("Note", "備註"), "note")];
  ask(`${say("Hand over", "移交")} · ${lot.lot}`, say("Hand over", "移交"), fields, (values) =>
    change(lot, "hand-over", values),
  );
}

/** @param {Lot} lot */
export function askForSheet(lot) {
  const fields = [
    choice(say("It holds", "內容"), "route", [
      ["sheet", say("Results judged by eye", "人工檢驗結果")],
      ["packing-list", say("The packing list", "裝箱序號清單")],
    ]),
    field(say("CSV or XLSX file", "CSV 或 XLSX 檔案"), "file", {
      type: "file",
      accept: ".csv,.xlsx,.txt,.tsv",
      required: true,
    }),
    h(
      "p",
      { class: "faint" },
      say(
        "Results have the columns serial, result and item. All rows are taken, or none.",
        "檢驗結果須有序號、結果與項目欄位；整份全數匯入，否則一列也不匯入。",
      ),
    ),
  ];
  ask(say("Upload a sheet", "上傳表格"), say("Upload", "上傳"), fields, async ({ route, file }) => {
    await upload(path`/lots/${lot.id}/${route}`, file);
    go();
  });
}

/** @param {Lot} lot */
const itemOptions = (lot) => lot.items.map(({ item, title }) => [item, `${say("Fails: ", "不良：")}${title}`]);

/**
 * @param {Lot} lot
 * @param {{serial: string, occasion: string}} [failing] A unit that can only fail: no photograph of it gives a verdict.
 */
export function askForResult(lot, failing) {
  const fields = [
    field(words().serial, "serial", { required: true, value: failing?.serial }),
    choice(words().verdict, "item", [...(failing ? [] : [["", say("Pass", "合格")]]), ...itemOptions(lot)]),
    field(say("Note", "備註"), "note"),
  ];
  ask(say("Record a unit judged by eye", "登錄人工檢驗結果"), say("Record", "登錄"), fields, ({ item, ...values }) =>
    change(lot, "results", { ...values, occasion: failing?.occasion, failed_items: item ? [item] : [] }),
  );
}

/**
 * @param {Lot} lot
 * @param {string} serial
 */
export function askForChecklist(lot, serial) {
  const rows = lot.checklist.map(({ item, title }) => tick(say("Fails: ", "不良：") + title, item));
  ask(`${say("By-eye checklist", "目視檢查表")} · ${serial}`, say("Record", "登錄"), rows, (ticked) =>
    change(lot, "checklist", { serials: [serial], failed_items: Object.keys(ticked) }),
  );
}

/** @param {Lot} lot */
export function askForRoom(lot) {
  const fields = [
    [say("Temperature, °C", "溫度（°C）"), "temperature_c"],
    [say("Humidity, %RH", "相對濕度（%RH）"), "humidity_percent"],
    [say("Light for appearance, lux", "外觀檢驗照度（lux）"), "appearance_lux"],
    [say("Light for electrical tests, lux", "電性檢驗照度（lux）"), "electrical_lux"],
  ].map(([label, name]) => field(label, name, { type: "number", step: "any" }));
  ask(say("The room", "檢驗環境"), say("Record", "登錄"), fields, (values) => change(lot, "room", values));
}

/**
 * @param {Lot} lot
 * @param {string} serial
 */
export function askToOverride(lot, serial) {
  const special = [
    ["pass", say("Pass", "合格")],
    ["take_retest", say("That of its last retest", "採用最近一次複測")],
  ];
  const fields = [choice(say("New verdict", "改判為"), "to", [...special, ...itemOptions(lot)]), reasonField()];
  ask(`${say("Override", "改判")} · ${serial}`, say("Override", "改判"), fields, ({ to, reason }) =>
    change(lot, "overrides", {
      serial,
      reason,
      ...(special.some(([name]) => name === to) ? { [to]: true } : { item: to }),
    }),
  );
}

/** @param {Lot} lot */
export async function printReport(lot) {
  await post(path`/lots/${lot.id}/print`);
  toast(say("The report has gone to the printer", "報告已送往印表機"));
}
