import { language, message, say } from "./say.js";

/** The station said no, or did not answer: then `status` is 0. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} why
   */
  constructor(status, why) {
    super(why);
    this.status = status;
  }
}

/**
 * A template tag for paths: path`/lots/${name}`.
 * @param {TemplateStringsArray} pieces
 * @param {...(string | number)} values
 */
export const path = (pieces, ...values) => String.raw(pieces, ...values.map(encodeURIComponent));

/**
 * @param {string} route
 * @param {Record<string, string>} query
 */
export const address = (route, query = {}) =>
  `/api/v1${route}?${new URLSearchParams({ language: language(), ...query })}`;

/** @param {string} name */
export const fileAddress = (name) => path`/api/v1/files/${name}`;

/**
 * @param {string} url
 * @param {RequestInit} options
 * @returns {Promise<any>}
 */
async function exchange(url, options) {
  let response, document;
  try {
    response = await fetch(url, options);
    document = await response.json();
  } catch {
    throw new Refusal(0, say("The station does not answer", "檢驗站沒有回應"));
  }
  if (response.status === 401 && !url.startsWith("/api/v1/session")) {
    dispatchEvent(new Event("signed-out"));
  }
  if (!response.ok) {
    throw new Refusal(response.status, message(document.error));
  }
  return document;
}

/**
 * @param {string} route
 * @param {Record<string, string>} [query]
 * @param {AbortSignal} [signal]
 */
export const get = (route, query, signal) => exchange(address(route, query), { signal });

/**
 * @param {string} route
 * @param {object} body
 */
export const post = (route, body = {}) =>
  exchange(address(route), {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  });

/** @param {string} route */
export const remove = (route) => exchange(address(route), { method: "DELETE" });

/**
 * @param {string} route
 * @param {File} file
 */
export const upload = (route, file) => exchange(address(route, { name: file.name }), { method: "POST", body: file });

/** @param {unknown} error */
export const reasonOf = (error) => (error instanceof Error ? error.message : String(error));
