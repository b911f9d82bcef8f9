/** @import {LotRow, Visit} from "./types.js" */
import { get, path, reasonOf, Refusal } from "./api.js";
import { fill, h } from "./dom.js";
import { go } from "./forms.js";
import { askToOpenLot } from "./lot-actions.js";
import { say } from "./say.js";
import { scanField } from "./scan-field.js";
import { sound } from "./sound.js";
import { follow } from "./station.js";
import { bar, button } from "./widgets.js";

/** @param {LotRow} lot */
const inspect = (lot) => go(path`#/inspect/${lot.id}`);

/** @param {LotRow} lot */
const lotCard = (lot) =>
  h(
    "a",
    { class: "panel lot-card", href: path`#/inspect/${lot.id}` },
    h("b", {}, lot.lot),
    h("span", {}, lot.module),
    h("span", { class: "faint" }, lot.supplier || "–"),
    bar(lot.inspected / lot.sample),
    h(
      "span",
      { class: "faint" },
      say(`${lot.inspected} of ${lot.sample} inspected`, `已檢驗 ${lot.inspected} / ${lot.sample} 件`),
    ),
  );

/** @param {Visit} visit */
export function chooseLotPage({ root, signal }) {
  const refusal = h("div", { class: "actions", role: "alert" });
  const cards = h("div", { class: "lot-cards" });
  const scan = scanField(
    say("Scan the lot's label, or type its number", "掃描批號標籤，或輸入批號"),
    signal,
    async (name) => {
      try {
        if (name !== "") {
          inspect(await get(path`/lots/${name}`));
        }
      } catch (error) {
        sound("untested");
        const isNew = error instanceof Refusal && error.status === 404;
        fill(
          refusal,
          h("p", { class: "refusal" }, reasonOf(error)),
          isNew && button(say("Open it as a new lot", "以此批號開立新批"), () => askToOpenLot(name, inspect)),
        );
      }
    },
  );
  root.className = "choose-lot";
  fill(
    root,
    h("h1", {}, say("Which lot?", "要檢驗哪一批？")),
    h(
      "div",
      { class: "scan-bar" },
      scan,
      button(say("New lot", "開立新批"), () => askToOpenLot("", inspect)),
      h("a", { class: "button", href: "#/card" }, say("Command card", "指令條碼卡")),
    ),
    refusal,
    h("h2", {}, say("Open lots", "檢驗中的批次")),
    cards,
  );
  scan.focus();
  let events = -1;
  follow(signal, async (station) => {
    if (station.events !== events) {
      /** @type {{lots: LotRow[]}} */
      const answer = await get("/lots", { state: "open", limit: "1000" });
      const lots = answer.lots.filter(({ here }) => here !== false);
      fill(cards, lots.length > 0 ? lots.map(lotCard) : h("p", { class: "faint" }, say("None", "無")));
      events = station.events;
    }
  });
}
