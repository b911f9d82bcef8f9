// What the frame says of the station itself, on every page.

/** @import {Plant, Station} from "./types.js" */
import { fill, h } from "./dom.js";
import { showDialog } from "./forms.js";
import { localTime, message, say } from "./say.js";
import { shape } from "./shapes.js";
import { follow, onChange } from "./station.js";
import { button, facts } from "./widgets.js";

/** @param {Plant} plant */
function showPlant(plant) {
  const dialog = showDialog(
    say("The plant's server", "廠區伺服器"),
    facts([
      [say("This station", "本站"), plant.station ?? ""],
      [say("Last in step", "上次同步"), plant.last_success ? localTime(plant.last_success) : ""],
      [say("Events to send", "待傳事件"), plant.events_behind],
      [say("Pictures to send", "待傳影像"), plant.pictures_behind],
    ]),
    h("p", { class: "refusal" }, plant.refused ?? plant.last_error),
    h("p", { class: "faint" }, say("Inspection goes on without the server.", "伺服器中斷時仍可照常檢驗。")),
    h(
      "div",
      { class: "actions" },
      button(say("Close", "關閉"), () => dialog.close(), "primary"),
    ),
  );
  dialog.classList.add("passing");
}

/** @param {Plant} plant */
function plantState({ refused, last_error: error, events_behind: behind }) {
  if (refused) {
    return ["major", say("Refused", "遭拒絕")];
  }
  const backlog = say(`${behind} behind`, `落後 ${behind} 筆`);
  return error ? ["minor", backlog] : behind > 0 ? ["open", backlog] : ["pass", say("In step", "已同步")];
}

/**
 * A chip for the header, and a line to go under it.
 * @param {AbortSignal} signal
 */
export function stationNotices(signal) {
  const chip = h("span", { class: "plant" });
  const line = h("div", { class: "warning", role: "alert" });
  /** @type {Plant | null} */
  let latest = null;
  const drawChip = onChange((/** @type {string[]} */ [tone, text]) =>
    fill(
      chip,
      button(h("span", { class: `badge ${tone}` }, shape(tone), text), () => latest && showPlant(latest), "quiet"),
    ),
  );
  const drawLine = onChange((/** @type {string} */ text) => fill(line, text !== "" && message(text)));
  follow(signal, (/** @type {Station} */ { plant, warning }) => {
    latest = plant;
    if (plant) {
      drawChip(plantState(plant));
    }
    drawLine(warning ?? plant?.refused ?? "");
  });
  return { chip, line };
}
