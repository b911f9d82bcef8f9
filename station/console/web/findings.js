// A test's picture, and its findings. Each of them zooms to its crop.

/** @import {Finding, Layout, Test} from "./types.js" */
import { fileAddress } from "./api.js";
import { h, svg } from "./dom.js";
import { showDialog } from "./forms.js";
import { message, say } from "./say.js";
import { button, facts } from "./widgets.js";
import { itemWord, verdictWord } from "./words.js";

/** In the picture's pixels: wide enough for a gloved finger. */
const leastTargetPx = 110;

/** @param {string} text */
const figure = (text) => say(text, text.replace(/ dots?$/, " 點"));

/** @param {Finding} finding */
function standing({ rejects, level, marginal }) {
  const word = rejects ? verdictWord(level) : say("Within the allowance", "在允收範圍內");
  return marginal ? say(`${word}, marginal`, `${word}（臨界）`) : word;
}

/**
 * @param {Test} test
 * @param {number} index
 */
function zoom(test, index) {
  const finding = test.judgement.findings[index];
  const crop = test.crops[index];
  const { x_mm: x, y_mm: y = 0 } = finding;
  const dialog = showDialog(
    itemWord(finding.title),
    h(
      "div",
      { class: "zoom" },
      crop ? h("img", { src: fileAddress(crop), alt: finding.title }) : null,
      facts([
        [say("Measured", "量測值"), figure(finding.measured)],
        [say("Limit", "規格"), figure(finding.allowed)],
        [say("Class", "等級"), standing(finding)],
        [say("Place", "位置"), x === undefined ? "" : `x ${x.toFixed(1)} mm, y ${y.toFixed(1)} mm`],
        [say("Seen", "現象"), message(finding.detail)],
      ]),
    ),
    h(
      "div",
      { class: "actions" },
      button(say("Close", "關閉"), () => dialog.close(), "primary"),
    ),
  );
  dialog.classList.add("wide", "passing");
}

/**
 * The glass alone: the stored picture's heading has the camera's verdict, which may no longer be the unit's.
 * @param {Test} test
 * @param {Layout} layout
 */
export function testPicture(test, { width_px: widthPx, glass_px: box, first_mm: firstMm, pixel_mm: pixelMm }) {
  if (!test.view) {
    const why = test.judge === "person" ? say("Judged by eye", "人工判定") : say("No picture was taken", "未取得影像");
    return h("p", { class: "faint" }, why);
  }
  const [left, top, width, height] = box;
  const targets = test.judgement.findings.map(
    ({ x_mm: x, y_mm: y = 0, across_mm: across = 0, down_mm: down = 0 }, index) => {
      const [wide, high] = [across, down].map((mm) => Math.max(mm / pixelMm, leastTargetPx));
      return (
        x !== undefined &&
        svg("rect", {
          class: "target",
          x: (x - firstMm[0]) / pixelMm - wide / 2,
          y: (y - firstMm[1]) / pixelMm - high / 2,
          width: wide,
          height: high,
          rx: 16,
          click: () => zoom(test, index),
        })
      );
    },
  );
  const image = svg("image", { href: fileAddress(test.view), x: -left, y: -top, width: widthPx });
  image.addEventListener("error", () =>
    picture.replaceWith(h("p", { class: "faint" }, say("The picture is not at this station", "本站沒有這張影像"))),
  );
  // The inner frame clips; the outer one would show what lies beside the glass.
  const picture = svg(
    "svg",
    { class: "glass", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": test.serial },
    svg("svg", { width, height }, image, targets.reverse()),
  );
  return picture;
}

/** @param {Test} test */
export const findingButtons = (test) =>
  test.judgement.findings.map((finding, index) =>
    button(
      [
        test.crops[index] ? h("img", { src: fileAddress(test.crops[index]), alt: "", loading: "lazy" }) : null,
        h(
          "span",
          {},
          h("b", {}, h("i", {}, index + 1), itemWord(finding.title)),
          h("span", {}, figure(finding.measured)),
          h("small", {}, `${figure(finding.allowed)} · ${standing(finding)}`),
        ),
      ],
      () => zoom(test, index),
      `finding ${finding.rejects ? finding.level : "allowed"}`,
    ),
  );

/** @param {Test} test */
export function testNotes({ judgement: { notes, dots_seen: seen } }) {
  const tried =
    seen &&
    h(
      "p",
      { class: seen.both_ways < seen.of ? "note" : "faint" },
      say(`Dots seen both on and off: ${seen.both_ways} of ${seen.of}`, `亮暗皆見的點：${seen.both_ways} / ${seen.of}`),
    );
  return [...notes.map((note) => h("p", { class: "note" }, message(note))), tried];
}
