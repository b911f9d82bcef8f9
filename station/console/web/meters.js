// The meters that a camera is aimed by, and what to do about each.

/** @import {Meters} from "./types.js" */
import { h, svg } from "./dom.js";
import { percent, say } from "./say.js";
import { shape } from "./shapes.js";
import { bar } from "./widgets.js";

/**
 * @param {string} name
 * @param {string} reading
 * @param {number} share
 * @param {string | false} advice False if it is good.
 */
const meter = (name, reading, share, advice) =>
  h(
    "div",
    { class: advice ? "meter minor" : "meter pass" },
    shape(advice ? "minor" : "pass"),
    h("b", {}, name),
    h("span", {}, reading),
    bar(share),
    advice && h("small", {}, advice),
  );

/** @param {Meters} meters */
export function meterRows(meters) {
  const framing = say("Framing", "取景");
  if (!meters.found) {
    return [
      meter(
        framing,
        "",
        0,
        say(
          "No dot grid is in the picture. Seat a good module, and bring it into view.",
          "畫面中找不到點陣。請放入良品並移入視野。",
        ),
      ),
    ];
  }
  const { focus, exposure, pixels_per_mm: scale, needed_pixels_per_mm: needed, differences } = meters;
  const exposureAdvice = {
    good: false,
    dark: say("Expose for longer, or open the aperture", "請延長曝光或開大光圈"),
    clipped: say("Shorten the exposure, or close the aperture", "請縮短曝光或縮小光圈"),
  };
  return [
    meter(
      framing,
      say(`turned ${meters.turn_degrees}°`, `旋轉 ${meters.turn_degrees}°`),
      meters.in_frame ? 1 : 0.5,
      meters.in_frame
        ? differences > 0 &&
            say(`${differences} dots are not as they were sent`, `有 ${differences} 個點與送出的畫面不符`)
        : say("Part of the glass is out of the picture", "部分玻璃超出畫面"),
    ),
    meter(
      say("Focus", "對焦"),
      say(`blur ${focus.blur_px.toFixed(2)} px`, `模糊 ${focus.blur_px.toFixed(2)} 像素`),
      meters.most_blur_px / 2 / focus.blur_px,
      !meters.in_focus &&
        say(
          `Turn the focus ring for under ${meters.most_blur_px} px`,
          `請轉動對焦環至 ${meters.most_blur_px} 像素以下`,
        ),
    ),
    meter(
      say("Exposure", "曝光"),
      percent(exposure.level, 0),
      exposure.level,
      /** @type {string | false} */ (exposureAdvice[exposure.state]),
    ),
    meter(
      say("Resolution", "解析度"),
      `${scale.toFixed(1)} px/mm`,
      scale / needed,
      !meters.fine_enough &&
        say(
          `Fine lines need ${needed.toFixed(0)} px/mm: move closer`,
          `細線需要 ${needed.toFixed(0)} px/mm，請移近相機`,
        ),
    ),
  ];
}

/** The dot area as it was found, to lay over the live picture. @param {Meters} meters */
export const outline = ({ frame_px: [width, height], corners }) =>
  svg(
    "svg",
    { class: "grid-outline", viewBox: `0 0 ${width} ${height}` },
    svg("polygon", { points: corners.join(" ") }),
  );
