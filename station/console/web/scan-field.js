// Where a scanner or a foot pedal types. Both are keyboards, and neither can move the focus.

import { h } from "./dom.js";

/** What the command card's barcodes say. */
export const commands = {
  enter: "CMD-ENTER",
  unlabelled: "CMD-NOLABEL",
  cleaned: "CMD-CLEANED",
  lots: "CMD-LOTS",
  fail: "CMD-FAIL-",
};

/**
 * @param {string} label
 * @param {AbortSignal} signal
 * @param {(text: string) => unknown} scanned Given an empty text for Enter alone.
 */
export function scanField(label, signal, scanned) {
  const input = h("input", {
    class: "scan",
    placeholder: label,
    "aria-label": label,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
  });
  input.addEventListener("keydown", (event) => {
    // Some scanners end a code with Tab.
    if (event.isComposing || (event.key !== "Enter" && (event.key !== "Tab" || input.value === ""))) {
      return;
    }
    event.preventDefault();
    const text = input.value.trim();
    input.value = "";
    if (!event.repeat) {
      scanned(text);
    }
  });
  const isElsewhere = () => document.querySelector("dialog") || document.activeElement?.matches("input, select");
  /** @param {KeyboardEvent} event */
  const takeTyping = (event) => {
    const isText = event.key.length === 1 && event.key !== " " && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (isText) {
      // A finding that was left zoomed must not swallow the next scan.
      document.querySelector("dialog.passing")?.remove();
    }
    if (!isElsewhere() && (isText || (event.key === "Enter" && document.activeElement === document.body))) {
      input.focus();
      if (!isText && !event.repeat) {
        scanned("");
      }
    }
  };
  addEventListener("keydown", takeTyping, { signal });
  // Or the pedal would press the button that was last touched.
  addEventListener("click", () => isElsewhere() || input.focus(), { signal });
  addEventListener("change", () => document.querySelector("dialog") || input.focus(), { signal });
  addEventListener("close", () => setTimeout(() => input.focus()), { signal, capture: true });
  return input;
}
