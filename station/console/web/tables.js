// The lists that more than one page has.

/** @import {Child} from "./dom.js" */
/** @import {LotRow, Shipment} from "./types.js" */
import { address, get, path } from "./api.js";
import { fill, h } from "./dom.js";
import { say } from "./say.js";
import { button, stateBadge, table } from "./widgets.js";
import { words } from "./words.js";

const pageRows = 25;

/**
 * @param {string} id
 * @param {string} name
 */
export const lotLink = (id, name) => h("a", { href: path`#/lots/${id}` }, name);

/**
 * @param {string} lotId
 * @param {string} serial
 */
export const unitLink = (lotId, serial) => h("a", { href: path`#/lots/${lotId}/${serial}` }, serial);

/** @param {LotRow[]} lots */
export function lotsTable(lots) {
  const label = words();
  /** @type {[string, (lot: LotRow) => Child][]} */
  const station = lots.some((lot) => lot.station) ? [[say("Station", "檢驗站"), (lot) => lot.station]] : [];
  const twice = () => h("small", { class: "why note" }, say("Number used twice", "批號重複"));
  return table(lots, [
    [label.lot, (lot) => [lotLink(lot.id, lot.lot), Boolean(lot.namesakes?.length) && twice()]],
    ...station,
    [label.date, (lot) => lot.date, "tight"],
    [label.module, (lot) => lot.module, "tight"],
    [label.supplier, (lot) => lot.supplier],
    [label.size, (lot) => lot.size, "number"],
    [say("Inspected", "已檢"), (lot) => `${lot.inspected} / ${lot.sample}`, "number"],
    [say("Failed", "不良"), (lot) => lot.failed, "number"],
    [label.state, (lot) => stateBadge(lot.state)],
  ]);
}

/** @param {Shipment[]} shipments */
export function shipmentsTable(shipments) {
  const label = words();
  const certificate = (/** @type {Shipment} */ one) =>
    address(path`/lots/${one.lot_id}/shipments/${one.number}/certificate`);
  return table(shipments, [
    [say("Shipment", "出貨單"), (one) => lotLink(one.lot_id, one.shipment)],
    [label.date, (one) => one.date, "tight"],
    [label.customer, (one) => one.customer],
    [label.order, (one) => one.order],
    [label.quantity, (one) => one.quantity, "number"],
    [say("Warranty ends", "保固到期"), (one) => one.warranty_end, "tight"],
    ["", (one) => h("a", { href: certificate(one), target: "_blank" }, say("Certificate", "合格證明"))],
  ]);
}

/**
 * A long list, a page at a time.
 * @param {string} route
 * @param {Record<string, string>} query
 * @param {(answer: any) => Child} draw
 */
export async function paged(route, query, draw) {
  const element = h("div");
  /** @param {number} offset */
  const turnTo = async (offset) => {
    const answer = await get(route, { ...query, offset: String(offset), limit: String(pageRows) });
    const end = Math.min(offset + pageRows, answer.total);
    const pager = [
      h("span", { class: "faint" }, `${offset + 1}–${end} / ${answer.total}`),
      offset > 0 && button(say("Previous", "上一頁"), () => turnTo(offset - pageRows)),
      end < answer.total && button(say("Next", "下一頁"), () => turnTo(end)),
    ];
    fill(element, draw(answer), answer.total > pageRows && h("div", { class: "actions pager" }, pager));
  };
  await turnTo(0);
  return element;
}

/**
 * Links that pick one view of a page.
 * @param {string} page
 * @param {string} key
 * @param {string[][]} views Each one's value and title.
 * @param {string} chosen
 */
export const tabs = (page, key, views, chosen) =>
  h(
    "nav",
    { class: "tabs" },
    views.map(([value, title]) =>
      h("a", { href: `${page}?${key}=${value}`, "aria-current": value === chosen && "page" }, title),
    ),
  );
