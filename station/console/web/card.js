// A page of barcodes to print, with which a scanner alone can do all that the operator's screen does.

/** @import {Lot, Visit} from "./types.js" */
import { get, path } from "./api.js";
import { barcode } from "./code39.js";
import { fill, h } from "./dom.js";
import { say } from "./say.js";
import { commands } from "./scan-field.js";
import { button, heading } from "./widgets.js";

/** @param {Visit} visit */
export async function cardPage({ root, query }) {
  /** @type {Lot | null} */
  const lot = query.lot ? await get(path`/lots/${query.lot}`) : null;
  const codes = [
    [commands.enter, say("Enter: what the blue button says", "Enter：執行藍色按鈕")],
    [commands.unlabelled, say("Test a unit with no label", "測試無標籤的模組")],
    [commands.cleaned, say("Wiped: test it once more", "已清潔：再測一次")],
    [commands.lots, say("Another lot", "換一批")],
    ...(lot?.checklist ?? []).map(({ item, title }) => [
      commands.fail + item.toUpperCase(),
      say("Fails: ", "不良：") + title,
    ]),
  ];
  fill(
    root,
    heading(
      [say("Command card", "指令條碼卡"), lot && h("small", { class: "faint" }, lot.module)],
      button(say("Print", "列印"), () => print(), "primary"),
    ),
    h(
      "div",
      { class: "codes" },
      codes.map(([code, meaning]) => h("figure", {}, barcode(code), h("figcaption", {}, meaning))),
    ),
  );
}
