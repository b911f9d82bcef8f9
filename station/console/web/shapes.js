// Each outcome has a shape of its own, for those who cannot tell the colours apart.

import { svg } from "./dom.js";

const circle = "M50 4a46 46 0 1 0 0 92a46 46 0 1 0 0-92z";
const square = "M18 6h64q12 0 12 12v64q0 12-12 12H18q-12 0-12-12V18q0-12 12-12z";
const good = [circle, "M28 52l15 15l29-32"];
const caution = ["M44 9q6-9 12 0l42 74q4 10-7 10H9q-11 0-7-10z", "M50 36v24M50 78v1"];
const bad = ["M31 4h38l27 27v38L69 96H31L4 69V31z", "M33 33l34 34M67 33L33 67"];
const blank = [square, "M30 50h40"];

/** The outline, and the sign in it. @type {Record<string, string[]>} */
const shapes = {
  pass: good,
  accepted: good,
  released: [circle, "M28 50h42M53 32l18 18l-18 18"],
  minor: caution,
  hold: caution,
  major: bad,
  rejected: bad,
  retake: [square, "M71 59a23 23 0 1 1-3-23M72 22v17H55"],
  untested: ["M50 2l48 48l-48 48L2 50z", "M50 28v26M50 71v1"],
  asking: [circle, "M50 26v44M32 53l18 18l18-18"],
  open: [square, "M28 50h1M50 50h1M72 50h1"],
};

/** @param {string} name A verdict or a lot's state. */
export function shape(name) {
  const [outline, sign] = shapes[name] ?? blank;
  return svg(
    "svg",
    { class: "shape", viewBox: "0 0 100 100", "aria-hidden": "true" },
    svg("path", { class: "outline", d: outline }),
    svg("path", { class: "sign", d: sign }),
  );
}
