// Follows the station by polling. All state is the station's, so a reload or a second tab shows the same.

/** @import {Station} from "./types.js" */
import { get, Refusal } from "./api.js";

const busyPollMs = 200;
const idlePollMs = 600;
const patienceMs = 8000;

/** @typedef {(station: Station) => unknown} Listener */
/** @type {Set<Listener>} */
const listeners = new Set();
let wake = () => {};
let hurried = false;

/**
 * Calls `listener` after each poll, never twice at once, until `signal` aborts.
 * @param {AbortSignal} signal
 * @param {Listener} listener
 */
export function follow(signal, listener) {
  if (!signal.aborted) {
    listeners.add(listener);
    signal.addEventListener("abort", () => listeners.delete(listener));
    pollNow();
  }
}

export function pollNow() {
  hurried = true;
  wake();
}

/** @returns {Promise<boolean>} Whether the bench is busy. */
async function poll() {
  try {
    /** @type {Station} */
    const station = await get("/station", {}, AbortSignal.timeout(patienceMs));
    if (!hurried) {
      // Otherwise something has changed since it was asked for.
      await Promise.all([...listeners].map((listener) => listener(station)));
    }
    document.body.classList.remove("offline");
    return station.bench.busy;
  } catch (error) {
    // What is on the screen may be out of date, whatever went wrong.
    document.body.classList.toggle("offline", !(error instanceof Refusal && error.status === 401));
    if (!(error instanceof Refusal)) {
      reportError(error);
    }
    return false;
  }
}

export async function keepPolling() {
  for (;;) {
    hurried = false;
    const busy = listeners.size > 0 && (await poll());
    if (!hurried) {
      await new Promise((resolve) => {
        wake = () => resolve(null);
        setTimeout(wake, busy ? busyPollMs : idlePollMs);
      });
    }
  }
}

/**
 * Calls `draw` only with a value that differs from the last, so that redrawing takes no focus and no touch away.
 * @template T
 * @param {(value: T) => void} draw
 * @returns {(value: T) => void}
 */
export function onChange(draw) {
  /** @type {string | null} */
  let drawn = null;
  return (value) => {
    const text = JSON.stringify(value);
    if (text !== drawn) {
      drawn = text;
      draw(value);
    }
  };
}
