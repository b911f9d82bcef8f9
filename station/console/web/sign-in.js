/** @import {Visit} from "./types.js" */
import { post, reasonOf } from "./api.js";
import { fill, h } from "./dom.js";
import { go } from "./forms.js";
import { say } from "./say.js";
import { button } from "./widgets.js";

const mostRemembered = 4;

/** Those who signed in at this screen, so that a gloved hand need not type a name. @returns {string[]} */
const remembered = () => JSON.parse(localStorage.getItem("names") ?? "[]");

/** @param {string} name */
function remember(name) {
  localStorage.setItem("names", JSON.stringify([...new Set([name, ...remembered()])].slice(0, mostRemembered)));
}

/** @param {HTMLInputElement} pin */
function keypad(pin) {
  /** @param {string} value */
  const set = (value) => {
    pin.value = value;
    pin.focus();
  };
  const digit = (/** @type {string} */ key) => button(key, () => set(pin.value + key));
  const keys = [
    ...[..."123456789"].map(digit),
    button(say("Clear", "清除"), () => set(""), "quiet"),
    digit("0"),
    button("←", () => set(pin.value.slice(0, -1)), "quiet"),
  ];
  keys.forEach((key) => (key.tabIndex = -1));
  return h("div", { class: "keypad" }, keys);
}

/** @param {Visit} visit */
function firstSteps({ root, session }) {
  const step = (/** @type {string} */ text, /** @type {string} */ command) => [h("p", {}, text), h("pre", {}, command)];
  fill(
    root,
    h(
      "section",
      { class: "panel first-steps" },
      h("h1", {}, say("Nobody has an account yet", "尚未建立帳號")),
      step(
        say(
          "There is no default password. At the station's terminal, add a supervisor:",
          "本站沒有預設密碼。請在檢驗站的終端機新增主管帳號：",
        ),
        "lcdqc account add NAME --role supervisor",
      ),
      !session.bench &&
        step(
          say(
            "There is no bench either. Write a bench file, and start the station with it:",
            "也尚未設定測試台。請撰寫測試台設定檔，並以它啟動檢驗站：",
          ),
          "lcdqc serve --bench bench.toml",
        ),
      button(say("Done, sign in", "已完成，前往登入"), () => go(), "primary"),
    ),
  );
}

/** @param {Visit} visit */
export function signInPage(visit) {
  const { root, session } = visit;
  root.className = "centred";
  if (!session.has_accounts) {
    return firstSteps(visit);
  }
  const name = h("input", { name: "name", autocomplete: "off", autocapitalize: "off", required: true });
  const pin = h("input", { name: "pin", type: "password", autocomplete: "off", required: true });
  const refusal = h("p", { class: "refusal", role: "alert" });
  // A badge's barcode ends in Enter.
  name.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing && pin.value === "") {
      event.preventDefault();
      pin.focus();
    }
  });
  /** @param {SubmitEvent} event */
  const submit = async (event) => {
    event.preventDefault();
    const typed = { name: name.value, pin: pin.value };
    pin.value = "";
    fill(refusal);
    try {
      remember((await post("/session", typed)).person.name);
      go();
    } catch (error) {
      fill(refusal, reasonOf(error));
      pin.focus();
    }
  };
  const choose = (/** @type {string} */ known) =>
    button(known, () => {
      name.value = known;
      pin.focus();
    });
  fill(
    root,
    h(
      "form",
      { class: "panel sign-in", submit },
      h(
        "div",
        { class: "stack" },
        h("div", {}, h("h1", {}, say("Sign in", "登入")), h("p", { class: "faint" }, session.plant)),
        h("div", { class: "actions" }, remembered().map(choose)),
        h("label", { class: "field" }, h("span", {}, say("Name, or scan your badge", "姓名，或掃描識別證")), name),
        h("label", { class: "field" }, h("span", {}, say("PIN", "PIN 碼")), pin),
        refusal,
        h("button", { class: "primary" }, say("Sign in", "登入")),
      ),
      keypad(pin),
    ),
  );
  name.focus();
}
