/** @import {LotRow, Shipment, Unit, Visit} from "./types.js" */
import { get, reasonOf } from "./api.js";
import { fill, h } from "./dom.js";
import { field, filterForm } from "./forms.js";
import { say } from "./say.js";
import { lotLink, lotsTable, shipmentsTable, unitLink } from "./tables.js";
import { heading, panel, table, verdictBadge } from "./widgets.js";
import { words } from "./words.js";

/**
 * @typedef {object} History
 * @property {LotRow[]} lots
 * @property {(Shipment & {certain: boolean})[]} shipments
 * @property {(Unit & {lot: string, lot_id: string})[]} [units]
 * @property {{serial: string, shipment: string, date: string, under_warranty: boolean, note: string}[]} returns
 * @property {{lots: number, shipments: number}} totals
 */

/**
 * @param {Record<string, string>} query
 * @param {("lot" | "serial" | "module" | "supplier" | "customer" | "from" | "to")[]} names
 */
export const filterFields = (query, names) =>
  names.map((name) =>
    field(words()[name], name, { value: query[name], placeholder: ["from", "to"].includes(name) && "YYYY-MM-DD" }),
  );

/**
 * @param {string} title
 * @param {number} shown
 * @param {number} total
 */
const counted = (title, shown, total) =>
  `${title} · ${shown < total ? say(`the latest ${shown} of ${total}`, `共 ${total} 筆，顯示最近 ${shown} 筆`) : total}`;

/** @param {History} history */
function results({ lots, shipments, units, returns, totals }) {
  const label = words();
  const doubt = say(
    "These went by quantity, so the unit may have been in any of them.",
    "這些出貨未列序號，該模組可能在其中任一批。",
  );
  return [
    units &&
      panel(
        say("Units", "模組"),
        table(units, [
          [label.serial, (unit) => unitLink(unit.lot_id, unit.serial)],
          [label.lot, (unit) => lotLink(unit.lot_id, unit.lot)],
          [label.verdict, (unit) => verdictBadge(unit.verdict)],
          [label.who, (unit) => unit.inspector],
        ]),
      ),
    panel(counted(say("Lots", "批次"), lots.length, totals.lots), lotsTable(lots.reverse())),
    panel(
      counted(say("Shipments", "出貨"), shipments.length, totals.shipments),
      shipments.some(({ certain }) => !certain) && h("p", { class: "note" }, doubt),
      shipmentsTable(shipments.reverse()),
    ),
    returns.length > 0 &&
      panel(
        say("Returns", "退貨"),
        table(returns, [
          [label.serial, (one) => one.serial],
          [say("Shipment", "出貨單"), (one) => one.shipment],
          [label.date, (one) => one.date],
          [say("Warranty", "保固"), (one) => (one.under_warranty ? say("Covered", "保固內") : say("Ended", "已過保"))],
          [say("Note", "備註"), (one) => one.note],
        ]),
      ),
  ];
}

/** @param {Visit} visit */
export async function searchPage({ root, query }) {
  const form = filterForm(
    "search",
    filterFields(query, ["lot", "serial", "module", "supplier", "customer", "from", "to"]),
  );
  const found = await get("/history", query).then(results, (error) =>
    h("p", { class: "refusal", role: "alert" }, reasonOf(error)),
  );
  fill(root, heading(say("Search", "查詢")), form, found);
}
