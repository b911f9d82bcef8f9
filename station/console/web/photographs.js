// The dialog in which a unit's photographs are taken or dropped, each beside the pattern that it shows.

/** @import {KeptPhotograph} from "./types.js" */
import { fill, h } from "./dom.js";
import { ask, choice, field, tick } from "./forms.js";
import { say } from "./say.js";
import { button } from "./widgets.js";

/**
 * @param {File} file
 * @returns {Promise<string>}
 */
const base64Of = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener("load", () => resolve(String(reader.result).replace(/^[^,]*,/, "")));
    reader.addEventListener("error", () => reject(new Error(say(`Cannot read ${file.name}`, `無法讀取 ${file.name}`))));
    reader.readAsDataURL(file);
  });

/** One photograph, and what the module shows in it. */
class Shot {
  /** @type {File | null} */
  file = null;

  /**
   * @param {string[]} steps
   * @param {Partial<KeptPhotograph>} before The same photograph of the last unit.
   * @param {() => void} taken
   */
  constructor(steps, { text = [], step = "", dots = [] }, taken) {
    const ways = [
      ["text", say("This text", "這段文字")],
      ...steps.map((name) => [name, say(`The step ${name}`, `測試畫面 ${name}`)]),
      ["dots", say("These dots, as rows of digits", "這些點（每列一行數字）")],
    ];
    const way = step || (text.length === 0 && dots.length > 0 ? "dots" : "text");
    const chooser = choice(say("The module shows", "模組顯示"), "", ways, way);
    this.way = /** @type {HTMLSelectElement} */ (chooser.querySelector("select"));
    this.rows = h(
      "textarea",
      { rows: 2, wrap: "off", spellcheck: "false", autocapitalize: "off", autocorrect: "off", required: true },
      (way === "dots" ? dots : text).join("\n"),
    );
    this.rows.ariaLabel = this.rows.placeholder = say("One line for each row", "每一列一行");
    const follow = () => (this.rows.hidden = this.rows.disabled = steps.includes(this.way.value));
    this.way.addEventListener("change", follow);
    follow();

    const input = h("input", { type: "file", accept: "image/*,.heic,.heif" });
    input.addEventListener("change", () => {
      this.take(input.files?.[0] ?? this.file);
      taken();
    });
    this.caption = h("span", {}, say("Take or drop a photograph", "拍照，或將照片拖曳至此"));
    this.target = h("label", { class: "drop" }, input, this.caption);
    this.element = h("div", { class: "shot" }, chooser, this.rows, this.target);
  }

  /** @param {File | null} file */
  take(file) {
    this.file = file;
    if (file) {
      fill(this.caption, `✓ ${file.name}`);
      this.target.classList.add("taken");
    }
  }

  /** @param {"text" | "dots"} way */
  typedAs(way) {
    return this.way.value === way ? this.rows.value.trimEnd() : "";
  }
}

/** @param {Shot[]} shots */
async function requestFor(shots) {
  const files = shots.map(({ file }) => file).filter((file) => file !== null);
  if (files.length < shots.length) {
    throw new Error(say("Take a photograph of each pattern", "每個畫面都要拍一張照片"));
  }
  return {
    photographs: await Promise.all(files.map(base64Of)),
    texts: shots.map((shot) => shot.typedAs("text")),
    dots: shots.map((shot) => shot.typedAs("dots")),
    steps: shots.map((shot) => (shot.rows.disabled ? shot.way.value : "")),
  };
}

/**
 * The unit is judged as soon as it has a name and each pattern has its photograph.
 * @param {{serial?: string, unlabelled?: boolean}} unit
 * @param {{steps: string[], before: KeptPhotograph[]}} patterns
 * @param {(request: object) => Promise<unknown>} send
 * @returns {(files: File[], at: EventTarget | null) => void} Takes files that are dropped.
 */
export function askForPhotographs({ serial = "", unlabelled = false }, { steps, before }, send) {
  const list = h("div", { class: "shots" });
  const judgeIfComplete = () => {
    const form = list.closest("form");
    const values = form && new FormData(form);
    if (shots.every(({ file }) => file) && (values?.get("serial") || values?.get("unlabelled"))) {
      form?.requestSubmit();
    }
  };
  const shots = (before.length > 0 ? before : [{}]).map((kept) => new Shot(steps, kept, judgeIfComplete));
  const fewer = button(say("One fewer", "減少一張"), () => shots.pop() && draw(), "quiet");
  const more = button(
    say("Another pattern", "再加一個畫面"),
    () => shots.push(new Shot(steps, {}, judgeIfComplete)) && draw(),
    "quiet",
  );
  const draw = () => {
    fewer.hidden = shots.length === 1;
    fill(list, ...shots.map(({ element }) => element), h("div", { class: "actions" }, more, fewer));
  };
  draw();

  const noLabel = tick(say("No label", "無標籤"), "unlabelled");
  noLabel.querySelector("input")?.toggleAttribute("checked", unlabelled);
  const fields = [field(say("Serial", "序號"), "serial", { value: serial, autocapitalize: "off" }), noLabel, list];
  ask(say("Judge from photographs", "以照片判定"), say("Judge", "判定"), fields, async (named) =>
    send({ ...named, ...(await requestFor(shots)) }),
  );
  if (serial || unlabelled) {
    // Or a phone's keyboard would cover the button that is wanted next.
    shots[0].target.querySelector("input")?.focus();
  }

  return (files, at) => {
    const aimed = shots.filter(({ element }) => at instanceof Node && element.contains(at));
    const places = [...new Set([...aimed, ...shots.filter(({ file }) => !file), ...shots])];
    for (const [index, file] of files.entries()) {
      if (index >= places.length) {
        places.push(new Shot(steps, {}, judgeIfComplete));
        shots.push(places[index]);
      }
      places[index].take(file);
    }
    draw();
    judgeIfComplete();
  };
}
