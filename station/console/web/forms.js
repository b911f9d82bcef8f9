// Fields, and the dialogs that ask for them.

/** @import {Attributes, Child} from "./dom.js" */
import { reasonOf } from "./api.js";
import { fill, h } from "./dom.js";
import { say } from "./say.js";
import { button } from "./widgets.js";

/**
 * @param {string} label
 * @param {string} name
 * @param {Attributes} attributes
 */
export const field = (label, name, attributes = {}) =>
  h("label", { class: "field" }, h("span", {}, label), h("input", { name, autocomplete: "off", ...attributes }));

/**
 * @param {string} label
 * @param {string} name
 * @param {string[][]} options Each one's value and text.
 * @param {string} [chosen]
 */
export const choice = (label, name, options, chosen) =>
  h(
    "label",
    { class: "field" },
    h("span", {}, label),
    h(
      "select",
      { name },
      options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
    ),
  );

/**
 * @param {string} label
 * @param {string} name
 */
export const tick = (label, name) =>
  h("label", { class: "tick" }, h("input", { type: "checkbox", name, value: "true" }), label);

/**
 * Without the empty ones.
 * @param {HTMLFormElement} form
 * @returns {Record<string, any>}
 */
export const valuesOf = (form) => Object.fromEntries([...new FormData(form)].filter(([, value]) => value !== ""));

/**
 * Shows a dialog until it is closed, by Escape or otherwise.
 * @param {string} title
 * @param {...Child} children
 */
export function showDialog(title, ...children) {
  /** @type {HTMLDialogElement} */
  const dialog = h("dialog", { "aria-label": title, close: () => dialog.remove() }, h("h2", {}, title), ...children);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * A dialog that stays open, with what was typed, for as long as `submit` is refused.
 * @param {string} title
 * @param {string} verb
 * @param {Child[]} fields
 * @param {(values: Record<string, any>) => Promise<unknown>} submit
 */
export function ask(title, verb, fields, submit) {
  const refusal = h("p", { class: "refusal", role: "alert" });
  const confirm = h("button", { class: "primary" }, verb);
  const cancel = button(say("Cancel", "取消"), () => dialog.close());
  const form = h(
    "form",
    {},
    h("div", { class: "fields" }, ...fields),
    refusal,
    h("div", { class: "actions" }, confirm, cancel),
  );
  let sending = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (sending) {
      return;
    }
    sending = true;
    confirm.ariaBusy = "true";
    try {
      await submit(valuesOf(form));
      dialog.close();
    } catch (error) {
      fill(refusal, reasonOf(error));
    }
    sending = false;
    confirm.ariaBusy = "false";
  });
  const dialog = showDialog(title, form);
}

/**
 * A row of fields that puts what they hold into the page's address, so that a search can be kept and reloaded.
 * @param {string} page
 * @param {...Child} fields
 */
export function filterForm(page, ...fields) {
  const form = h(
    "form",
    { class: "filter panel" },
    ...fields,
    h("button", { class: "primary" }, say("Search", "查詢")),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    go(`#/${page}?${new URLSearchParams(valuesOf(form))}`);
  });
  return form;
}

/** Shows a page afresh, even the one that is showing. @param {string} hash */
export function go(hash = location.hash) {
  if (hash === location.hash) {
    dispatchEvent(new Event("hashchange"));
  } else {
    location.hash = hash;
  }
}
