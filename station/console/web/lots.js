/** @import {State, Visit} from "./types.js" */
import { path } from "./api.js";
import { fill, h } from "./dom.js";
import { go } from "./forms.js";
import { askToOpenLot } from "./lot-actions.js";
import { say } from "./say.js";
import { lotsTable, paged, tabs } from "./tables.js";
import { button, heading, mayOperate } from "./widgets.js";
import { stateWord } from "./words.js";

/** @type {State[]} */
const states = ["open", "accepted", "rejected", "hold", "released", "void"];

/** @param {Visit} visit */
export async function lotsPage({ root, query: { state = "" }, session }) {
  const open = () => askToOpenLot("", (lot) => go(path`#/lots/${lot.id}`));
  fill(
    root,
    heading(say("Lots", "批次"), mayOperate(session) && button(say("New lot", "開立新批"), open, "primary")),
    h(
      "section",
      { class: "panel" },
      tabs("#/lots", "state", [["", say("All", "全部")], ...states.map((one) => [one, stateWord(one)])], state),
      await paged("/lots", { state }, ({ lots }) => lotsTable(lots)),
    ),
  );
}
