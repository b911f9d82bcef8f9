// The frame round every page, and which page an address shows.

/** @import {Session, Visit} from "./types.js" */
import { get, reasonOf, remove } from "./api.js";
import { auditPage } from "./audit.js";
import { cardPage } from "./card.js";
import { chooseLotPage } from "./choose-lot.js";
import { fill, h } from "./dom.js";
import { inspectPage } from "./inspect.js";
import { lotPage } from "./lot.js";
import { lotsPage } from "./lots.js";
import { stationNotices } from "./notices.js";
import { qualityPage } from "./quality.js";
import { language, say, setLanguage } from "./say.js";
import { searchPage } from "./search.js";
import { setupPage } from "./setup.js";
import { signInPage } from "./sign-in.js";
import { keepPolling } from "./station.js";
import { unitPage } from "./unit.js";
import { button, mayOperate } from "./widgets.js";
import { roleWord } from "./words.js";

const retryMs = 2000;

/** By the address's first word, and then by how many follow it. @type {Record<string, ((visit: Visit) => unknown)[]>} */
const pages = {
  inspect: [chooseLotPage, inspectPage],
  lots: [lotsPage, lotPage, unitPage],
  search: [searchPage],
  quality: [qualityPage],
  setup: [setupPage],
  audit: [auditPage],
  card: [cardPage],
};

/**
 * @param {Session} session
 * @param {string} current
 */
function menu(session, current) {
  const entries = [
    ["inspect", say("Inspect", "檢驗")],
    ["lots", say("Lots", "批次")],
    ["search", say("Search", "查詢")],
    ["quality", say("Quality", "品質")],
    ["setup", say("Set-up", "設定")],
    ["audit", say("Audit", "稽核")],
  ].filter(([name]) => mayOperate(session) || !["inspect", "setup"].includes(name));
  return entries.map(([name, title]) =>
    h("a", { href: `#/${name}`, "aria-current": name === current && "page" }, title),
  );
}

/**
 * @param {Session} session
 * @param {string} current
 * @param {HTMLElement} [plantChip]
 */
function header(session, current, plantChip) {
  const { person } = session;
  const switchLanguage = () => {
    localStorage.setItem("language", say("zh-TW", "en"));
    return show();
  };
  const signOut = () => remove("/session").then(show);
  return h(
    "header",
    { class: session.simulated && "simulated" },
    h("span", { class: "brand" }, h("img", { src: "icon.svg", alt: "" }), h("b", {}, "lcdqc")),
    h("nav", {}, person && menu(session, current)),
    plantChip,
    session.simulated && h("span", { class: "simulated-mark" }, say("SIMULATED", "模擬資料")),
    person && h("span", { class: "person" }, h("b", {}, person.name), h("small", {}, roleWord(person.role))),
    button(say("中文", "English"), switchLanguage, "quiet"),
    person && button(say("Sign out", "登出"), signOut, "quiet"),
  );
}

/** @param {Session} session */
function wanted(session) {
  const [route, query] = location.hash.slice(2).split("?");
  const [first, ...places] = route.split("/").filter((place) => place !== "");
  const name = Object.hasOwn(pages, first) ? first : mayOperate(session) ? "inspect" : "lots";
  return { name, places, query: Object.fromEntries(new URLSearchParams(query)) };
}

let leaving = new AbortController();

async function show() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const root = h("main");
  try {
    /** @type {Session} */
    const session = await get("/session");
    if (signal.aborted) {
      return;
    }
    setLanguage(localStorage.getItem("language") ?? session.language);
    document.documentElement.lang = language();
    const { name, places, query } = wanted(session);
    const offline = say(
      "The station does not answer. What you see may be out of date.",
      "檢驗站沒有回應，畫面可能已過時。",
    );
    document.body.classList.remove("offline");
    const notices = session.person && stationNotices(signal);
    fill(
      document.body,
      header(session, name, notices?.chip),
      h("div", { class: "offline-notice", role: "alert" }, offline),
      notices?.line,
      root,
    );
    const page = session.person ? (pages[name][places.length] ?? pages[name][0]) : signInPage;
    await page({ root, places: places.map(decodeURIComponent), query, session, signal });
  } catch (error) {
    if (signal.aborted) {
      return;
    }
    fill(root, h("p", { class: "refusal", role: "alert" }, reasonOf(error)));
    if (!root.isConnected) {
      fill(document.body, root);
      setTimeout(show, retryMs);
    }
  }
}

addEventListener("hashchange", show);
addEventListener("signed-out", show);
void show();
void keepPolling();
