// What the steps of the set-up have in common.

import { post } from "./api.js";
import { h } from "./dom.js";
import { say } from "./say.js";
import { pollNow } from "./station.js";
import { button } from "./widgets.js";

/**
 * @param {string} route
 * @param {object} [body]
 */
export const tell = (route, body) => post(`/bench/${route}`, body).then(pollNow);

/** @param {string} request */
export const seating = (request) => [
  h("p", {}, request),
  button(say("It is seated", "已放妥"), () => tell("continue"), "primary"),
];
