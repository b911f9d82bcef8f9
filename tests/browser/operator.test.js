import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { offers, pedal, scan, scanLot, shows, sourceFolder, Station } from "./station.js";

/** By keyboard: the choice is the stop before the scan field. */
async function seatVirtual(page, fault) {
  while (!(await page.locator(".virtual-unit select:focus").count())) {
    await page.keyboard.press("Shift+Tab");
  }
  await page.keyboard.press("Space");
  await page.keyboard.type(fault.split(" ")[0]);
  await page.keyboard.press("Enter");
  await page.waitForSelector(".scan:focus");
}

/** Notes the pitch of every note that the page plays. */
const listen = (page) =>
  page.evaluate(() => {
    const start = OscillatorNode.prototype.start;
    window.pitches = [];
    OscillatorNode.prototype.start = function (at) {
      window.pitches.push(this.frequency.value);
      start.call(this, at);
    };
  });
const heard = (page) => page.evaluate(() => window.pitches.splice(0));

test("a lot goes from sign-in to the printed report by keyboard alone", async (t) => {
  const station = await Station.start(t);
  station.openLot("L-1", 3);
  const page = await station.signedIn("Operator");
  await scanLot(page, "l-1");
  await listen(page);

  await scan(page, "A1");
  await shows(page, ".banner.pass", "A1");
  const passTune = await heard(page);
  await pedal(page, "checklist");
  await offers(page, "scan");
  await shows(page, ".banner.pass", "A1");

  // The station's fault is a retake that says what to fix, and counts for nothing.
  await seatVirtual(page, "covered");
  await scan(page, "A2");
  await shows(page, ".banner.retake", "uncover the lens");
  assert.equal(await page.textContent(".lot-line b"), "1 / 3");
  const retakeTune = await heard(page);
  assert.ok(passTune.length > 0 && retakeTune.length > 0);
  assert.notDeepEqual(retakeTune, passTune);
  await pedal(page, "retake");
  await shows(page, ".banner.pass", "A2");
  await pedal(page, "checklist");

  // A refused scan never leaves the last unit's green on the screen.
  await offers(page, "scan");
  await scan(page, "a1");
  await shows(page, ".banner.untested", "is repeated");
  await pedal(page, "dismiss");

  await scan(page, "A3");
  await shows(page, ".banner.open", "A3");
  await page.reload();
  await shows(page, ".banner.pass", "A3");
  await pedal(page, "checklist");
  await pedal(page, "close");
  await shows(page, ".banner.accepted", "L-1");
  await pedal(page, "print");
  await shows(page, ".toast.good", "printer");
  await pedal(page, "leave");
  await shows(page, "h1", "Which lot?");

  assert.deepEqual(station.testsOf("L-1"), ["A1 pass", "A2 retake", "A2 pass", "A3 pass"]);
  const printed = execFileSync("pdftotext", [join(station.folder, "printed.pdf"), "-"], { encoding: "utf8" });
  for (const words of [/L-1/, /Accepted/i, /Operator/, /SIMULATED/]) {
    assert.match(printed, words);
  }
});

test("a defect zooms to its size and limit, and only a supervisor overrides it", async (t) => {
  const station = await Station.start(t);
  station.openLot("L-1", 3);
  const page = await station.signedIn("Operator", { hasTouch: true });
  await scanLot(page, "L-1");
  await page.selectOption(".virtual-unit select", "dead-dot");
  await scan(page, "B1");
  await shows(page, ".banner.minor", "B1");
  assert.equal(await page.textContent("[data-class=minor] .found b"), "1");

  await page.tap(".target");
  await shows(page, "dialog", "at most 0");
  await page.waitForFunction(() => document.querySelector("dialog img").naturalWidth > 0);
  await page.tap("dialog button");

  const override = async (screen) => {
    await screen.getByRole("button", { name: "Override" }).click();
    await screen.fill("dialog [name=reason]", "It was lint");
    await screen.keyboard.press("Enter");
  };
  await override(page);
  await shows(page, "dialog .refusal", "takes a supervisor");
  assert.equal(station.lcdqc("lot", "show", "L-1").minor.found, 1);
  await page.keyboard.press("Escape");

  const supervisor = await station.signedIn("Supervisor");
  await scanLot(supervisor, "L-1");
  await override(supervisor);
  await shows(page, ".banner.pass", "overridden");
});

test("a marginal finding waits for the operator's word", async (t) => {
  const station = await Station.start(t);
  // A buyer's limit right at the 55 % of the virtual dim backlight.
  const standard = readFileSync(join(sourceFolder, "station/catalog/standards/COB.toml"), "utf8");
  station.env.LCDQC_CATALOG = join(station.folder, "catalog");
  mkdirSync(station.env.LCDQC_CATALOG);
  writeFileSync(
    join(station.env.LCDQC_CATALOG, "COB.toml"),
    standard.replace(/(min_brightness_percent =) 70/, "$1 56"),
  );
  station.openLot("L-1", 3);
  const page = await station.signedIn("Operator");
  await scanLot(page, "L-1");
  await page.selectOption(".virtual-unit select", "backlight-dim");
  await scan(page, "M1");
  await shows(page, ".banner", "Marginal");
  await shows(page, ".finding", "marginal");
  await pedal(page, "confirm");
  await offers(page, "checklist");
  assert.equal(station.lcdqc("lot", "log", "L-1").entries.at(-1).type, "unit.confirmed");
});

test("a second tab and a restart lose nothing and test no unit twice", async (t) => {
  const station = await Station.start(t);
  station.openLot("L-1", 3);
  const page = await station.signedIn("Operator");
  await scanLot(page, "L-1");
  const tab = await page.context().newPage();
  await tab.goto(page.url());
  await Promise.all([offers(page, "unlabelled"), offers(tab, "unlabelled")]);

  await Promise.all([page, tab, page].map((screen) => screen.keyboard.press("Enter")));
  await Promise.all([shows(page, ".banner.pass", "#1"), shows(tab, ".banner.pass", "#1")]);
  await tab.close();
  await pedal(page, "checklist");

  await pedal(page, "unlabelled");
  await page.waitForFunction(() => document.querySelector(".live")?.naturalWidth > 0);
  assert.equal(await station.stop(), 0);
  await page.waitForSelector(".offline");
  await station.serve();
  await station.signIn(page, "Operator");
  await shows(page, ".banner.retake", "interrupted");
  assert.deepEqual(station.testsOf("L-1"), ["#1 pass", "#2 retake"]);
});

test("a scanner alone fails a checklist row and closes the lot, in Chinese", async (t) => {
  const station = await Station.start(t);
  const { id } = station.openLot("L-1", 2);
  const page = await station.signedIn("Operator", { viewport: { width: 1920, height: 1080 } });
  await page.goto(`${station.url}#/card?lot=${id}`);
  await page.waitForSelector(".barcode");
  const picture = join(station.folder, "card.png");
  await page.screenshot({ path: picture });
  const codes = execFileSync("zbarimg", ["-q", "--raw", "--nodbus", picture], { encoding: "utf8" }).trim().split("\n");
  assert.equal(codes.length, await page.locator(".barcode").count());
  const code = (ending) => codes.find((one) => one.endsWith(ending));

  await page.getByRole("button", { name: "中文" }).click();
  await page.getByRole("link", { name: "檢驗" }).click();
  await scanLot(page, "L-1");
  await scan(page, "C1");
  await shows(page, ".banner.asking", "SW4");
  await shows(page, ".banner.pass", "合格");
  await offers(page, "checklist");
  await scan(page, code("FRAME"));
  await scan(page, code("ENTER"));
  await shows(page, ".banner.minor", "鐵框");
  await offers(page, "close");
  await scan(page, code("ENTER"));
  await shows(page, ".banner.rejected", "拒收");
  await scan(page, "C2");
  await shows(page, ".banner.untested", "已結批");
});

test("a shift check that is due stops the camera, and the pedal takes the operator through it", async (t) => {
  const station = await Station.start(t);
  station.lcdqc("settings", "require-checks", "yes");
  station.openLot("L-1", 3);
  const page = await station.signedIn("Operator");
  await scanLot(page, "L-1");
  await shows(page, ".banner.untested", "Check first");
  await scan(page, "D1");
  await shows(page, ".banner.untested", "Not tested");
  await pedal(page, "dismiss");
  await pedal(page, "check");
  const pressWhen = async (heading, label) => {
    await shows(page, ".setup", heading);
    await shows(page, "button:focus", label);
    await page.keyboard.press("Enter");
  };
  await pressWhen("never had", "Check the station");
  await pressWhen("The known good unit", "It is seated");
  await pressWhen("The known bad unit", "It is seated");
  await pressWhen("holds until", "Back to the lot");
  await offers(page, "unlabelled");
  assert.deepEqual(station.testsOf("L-1"), []);
});
