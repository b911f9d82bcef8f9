import { h, svg } from "./dom.js";
import { percent, say } from "./say.js";
import { bar } from "./widgets.js";
import { itemWord } from "./words.js";

/** @typedef {{module: string, title: string, units: number}} ParetoBar */
/** @typedef {{lot: string, date: string, p: number, lower: number, upper: number, out_of_control: boolean}} Point */

const mostBars = 8;
const mostPoints = 60;
const mostLabels = 6;
const plot = { left: 64, top: 14, width: 560, height: 210 };

/**
 * Failed units by item, largest first, with the running share of all of them.
 * @param {ParetoBar[]} bars
 */
export function pareto(bars) {
  const total = bars.reduce((sum, { units }) => sum + units, 0);
  const several = new Set(bars.map(({ module }) => module)).size > 1;
  let sofar = 0;
  const rows = bars.slice(0, mostBars).flatMap(({ module, title, units }) => {
    sofar += units;
    return [
      h("span", {}, itemWord(title), several && h("small", { class: "faint" }, ` ${module}`)),
      bar(units / bars[0].units),
      h("b", {}, units),
      h("span", { class: "faint" }, percent(sofar / total, 0)),
    ];
  });
  const rest =
    sofar < total &&
    h("span", { class: "faint" }, say(`and ${total - sofar} for other items`, `其他項目共 ${total - sofar} 件`));
  return h("div", { class: "pareto" }, rows, rest);
}

/** The 1, 2 or 5 that gives an axis about four steps. @param {number} top */
function axisStep(top) {
  const decade = 10 ** Math.floor(Math.log10(top / 4));
  return decade * ([1, 2, 5].find((times) => times * decade >= top / 4) ?? 10);
}

/**
 * Each lot's share of failed units, between three-sigma limits for its own sample size.
 * @param {Point[]} all
 * @param {number} mean
 */
export function pChart(all, mean) {
  const points = all.slice(-mostPoints);
  const highest = Math.max(0.04, ...points.flatMap(({ p, upper }) => [p, upper]));
  const step = axisStep(highest);
  const steps = Math.ceil(highest / step);
  const x = (/** @type {number} */ place) => plot.left + (plot.width * place) / points.length;
  const y = (/** @type {number} */ share) => plot.top + plot.height * (1 - share / (steps * step));
  const level = (/** @type {number} */ share, /** @type {string} */ kind) =>
    svg("line", { class: kind, x1: x(0), x2: x(points.length), y1: y(share), y2: y(share) });
  const limit = (/** @type {"lower" | "upper"} */ side) =>
    svg("polyline", {
      class: "limit",
      points: points.map((one, at) => `${x(at)},${y(one[side])} ${x(at + 1)},${y(one[side])}`).join(" "),
    });
  const grid = Array.from({ length: steps + 1 }, (_, index) => index * step).flatMap((share) => [
    level(share, "grid"),
    svg("text", { x: plot.left - 8, y: y(share) + 5, "text-anchor": "end" }, percent(share, 0)),
  ]);
  const every = Math.ceil(points.length / mostLabels);
  const labels = points.map(
    ({ date }, at) =>
      at % every === 0 && svg("text", { x: x(at + 0.5), y: y(0) + 24, "text-anchor": "middle" }, date.slice(5)),
  );
  const dots = points.map(({ lot, date, p, out_of_control: out }, at) =>
    svg(
      "circle",
      { class: out && "out", cx: x(at + 0.5), cy: y(p), r: out ? 8 : 5 },
      svg("title", {}, `${lot} · ${date} · ${percent(p)}`),
    ),
  );
  return svg(
    "svg",
    { class: "p-chart", viewBox: "0 0 640 260", role: "img", "aria-label": say("p-chart", "p 管制圖") },
    grid,
    level(mean, "mean"),
    limit("upper"),
    points.some(({ lower }) => lower > 0) && limit("lower"),
    svg("polyline", { class: "run", points: points.map(({ p }, at) => `${x(at + 0.5)},${y(p)}`).join(" ") }),
    dots,
    labels,
  );
}
