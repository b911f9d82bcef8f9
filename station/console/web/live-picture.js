/** @import {Bench} from "./types.js" */
import { address } from "./api.js";
import { h } from "./dom.js";
import { say } from "./say.js";

/** What the camera saw last. It fetches one picture at a time, so a slow link only lowers the rate. */
export function livePicture() {
  const image = h("img", { class: "live", alt: say("What the camera sees", "相機畫面"), hidden: true });
  let asked = "";
  return {
    element: image,
    /** @param {Bench} bench */
    follow({ number, picture }) {
      const wanted = `${number}.${picture}`;
      image.hidden = picture === 0;
      if (picture === 0) {
        image.removeAttribute("src");
      } else if (wanted !== asked && image.complete) {
        asked = wanted;
        image.src = address("/bench/picture", { n: wanted });
      }
    },
  };
}
