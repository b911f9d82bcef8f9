// Guided set-up: aim the camera, teach the golden sample, and check the station.

/** @import {Bench, Module, Visit} from "./types.js" */
import { get } from "./api.js";
import { progress } from "./banner.js";
import { seating, tell } from "./bench-controls.js";
import { fill, h } from "./dom.js";
import { choice, field, go, tick, valuesOf } from "./forms.js";
import { livePicture } from "./live-picture.js";
import { meterRows, outline } from "./meters.js";
import { message, say } from "./say.js";
import { checking } from "./shift-check.js";
import { tabs } from "./tables.js";
import { follow, onChange } from "./station.js";
import { button, facts } from "./widgets.js";
import { words } from "./words.js";

/**
 * One step of the set-up.
 * @typedef {object} Guide
 * @property {Bench["task"]} task
 * @property {string} title
 * @property {() => (HTMLElement | false | "")[]} invitation What to do, and the button that starts it.
 * @property {(bench: Bench) => (HTMLElement | false)[]} running
 * @property {HTMLElement} [atRest] In place of the picture.
 * @property {(result: any) => HTMLElement[]} [done]
 */

/**
 * @param {Module} module
 * @returns {Guide}
 */
const aiming = ({ module }) => ({
  task: "aim",
  title: say("1 · Aim and focus", "1 · 對位與對焦"),
  invitation: () => [
    h(
      "p",
      {},
      say(
        "Seat a good module. Move and focus the camera until every meter is green, and then lock it.",
        "放入良品。移動相機並對焦，直到各項指標皆為綠色，再將相機鎖緊。",
      ),
    ),
    button(say("Start the meters", "開始量測"), () => tell("aim", { module }), "primary"),
  ],
  running: ({ meters }) => (meters ? meterRows(meters) : [h("p", {}, say("Looking…", "偵測中…"))]),
});

/** @param {{samples: number, pixel_mm: number, blur_px: number, dust: number, cannot_judge: Record<string, string>}} golden */
const taughtFacts = (golden) => [
  h(
    "p",
    { class: "taught" },
    say(
      "Taught. Lots that have no golden sample yet will take this one.",
      "學習完成。尚無標準樣品的批次將採用此樣品。",
    ),
  ),
  facts([
    [say("Units", "件數"), golden.samples],
    [say("A pixel", "每像素"), `${golden.pixel_mm.toFixed(4)} mm`],
    [say("Blur", "模糊"), `${golden.blur_px.toFixed(2)} px`],
    [say("Dust specks", "鏡頭灰塵"), golden.dust],
  ]),
  ...Object.entries(golden.cannot_judge).map(([kind, why]) =>
    h("p", { class: "note" }, message(`this rig cannot judge a ${kind}: it ${why}`)),
  ),
];

/**
 * @param {Module} module
 * @returns {Guide}
 */
const teaching = ({ module, taught }) => ({
  task: "teach",
  title: say("2 · Teach the golden sample", "2 · 學習標準樣品"),
  invitation() {
    const form = h(
      "form",
      { class: "stack", submit: (event) => event.preventDefault() },
      field(say("Good units to learn from; three is best", "學習用良品件數（建議三件）"), "units", {
        type: "number",
        min: 1,
        max: 20,
        value: 3,
      }),
      tick(say("Units keep their protective film on", "檢驗時不撕保護膜"), "film"),
    );
    const start = taught ? say("Teach it again", "重新學習") : say("Teach it", "開始學習");
    return [form, button(start, () => tell("teach", { module, ...valuesOf(form) }), "primary")];
  },
  running: (bench) => [
    h("h2", {}, say(`Good unit ${bench.unit ?? 1} of ${bench.units}`, `良品 ${bench.unit ?? 1} / ${bench.units}`)),
    ...(bench.awaits
      ? seating(say("Seat it, or reseat the last one.", "請放入良品，或將上一件重新放置。"))
      : progress(bench)),
  ],
  done: taughtFacts,
});

/**
 * @param {Guide} guide
 * @param {Bench} bench
 * @param {boolean} ours Whether the bench's task, running or over, is this step's.
 */
function controlsFor(guide, bench, ours) {
  if (bench.busy) {
    return ours
      ? guide.running(bench)
      : [h("p", { class: "note" }, say("The bench is busy with something else.", "測試台正在執行其他工作。"))];
  }
  return [
    ours && bench.error !== undefined && h("p", { class: "refusal" }, message(bench.error)),
    ...(ours && bench.result && guide.done ? guide.done(bench.result) : []),
    ...guide.invitation(),
  ];
}

/** @param {Visit} visit */
export async function setupPage(visit) {
  const { root, query, signal } = visit;
  /** @type {{modules: Module[]}} */
  const answer = await get("/modules");
  const modules = answer.modules.filter(({ drivable }) => drivable);
  const module = modules.find((one) => one.module === (query.module ?? localStorage.getItem("module"))) ?? modules[0];
  const guides = [aiming(module), teaching(module), await checking(module, visit)];
  const guide = guides.find(({ task }) => task === query.step) ?? guides[0];
  const picker = choice(
    words().module,
    "module",
    modules.map((one) => [one.module, one.module]),
    module.module,
  );
  picker.addEventListener("change", () =>
    go(
      `#/setup?${new URLSearchParams({ step: guide.task ?? "", module: picker.querySelector("select")?.value ?? "" })}`,
    ),
  );
  localStorage.setItem("module", module.module);

  const live = livePicture();
  const overlay = h("div");
  const controls = h("div", { class: "stack" });
  const stop = button(words().stop, () => tell("stop"), "danger");
  stop.hidden = true;
  root.className = "setup";
  fill(
    root,
    tabs(
      "#/setup",
      "step",
      guides.map(({ task, title }) => [task ?? "", title]),
      guide.task ?? "",
    ),
    h(
      "section",
      { class: "stage" },
      h("p", { class: "faint" }, say("The camera's picture appears here", "相機畫面將顯示於此")),
      live.element,
      overlay,
      guide.atRest,
    ),
    h("section", { class: "panel" }, picker, controls, stop),
  );
  let aims = false;
  const draw = onChange((/** @type {Bench} */ bench) => {
    const ours = bench.task === guide.task && bench.module === module.module;
    aims = ours && bench.busy && bench.task === "aim";
    fill(controls, controlsFor(guide, bench, ours));
    fill(overlay, aims && bench.meters?.found && outline(bench.meters));
    stop.hidden = !bench.busy || bench.task === "test";
    if (guide.atRest) {
      guide.atRest.hidden = ours && bench.busy;
    }
    // So that a pedal can go on.
    if (!document.activeElement?.matches("input, select, dialog *")) {
      controls.querySelector("button")?.focus();
    }
    if (ours) {
      live.follow(bench);
    }
  });
  let checks = false;
  follow(signal, ({ bench }) => {
    const ended = checks && !bench.busy;
    checks = bench.busy && bench.task === "check";
    return ended ? go() : draw(bench);
  });
  // Aiming has no end of its own, and would keep the bench from the next step.
  signal.addEventListener("abort", () => aims && tell("stop").catch(() => {}));
}
