// Code 39, which every scanner reads as it comes. Each sign has five bars, two of them wide, and one wide space.

import { svg } from "./dom.js";

/** A sign's row says which space is wide, and its place in the row which bars are. */
const rows = ["UVWXYZ-. *", "1234567890", "ABCDEFGHIJ", "KLMNOPQRST"];
const wideBars = ["04", "14", "01", "24", "02", "12", "34", "03", "13", "23"];
const wide = 3;
const quiet = 12;

/** @param {string} text Of capitals, digits, spaces, dots and dashes. */
export function barcode(text) {
  let x = quiet;
  let bars = "";
  for (const sign of `*${text}*`) {
    const row = rows.findIndex((signs) => signs.includes(sign));
    const pattern = wideBars[rows[row].indexOf(sign)];
    for (let place = 0; place < 5; ++place) {
      const width = pattern.includes(String(place)) ? wide : 1;
      bars += `M${x} 0h${width}v1h-${width}z`;
      x += width + (place === row ? wide : 1);
    }
  }
  return svg(
    "svg",
    { class: "barcode", viewBox: `0 0 ${x + quiet} 1`, preserveAspectRatio: "none" },
    svg("path", { d: bars }),
  );
}
