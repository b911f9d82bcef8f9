// Photographs every screen of the demo at both sizes, in both languages: node tests/browser/screenshots.js FOLDER

import { join } from "node:path";
import { characterModule, offers, pedal, scan, scanLot, Station } from "./station.js";

const sizes = [
  { width: 1920, height: 1080 },
  { width: 1024, height: 600 },
];
const folder = process.argv[2];
const station = new Station();

async function photograph(page, name, language) {
  for (const size of sizes) {
    await page.setViewportSize(size);
    await page.waitForTimeout(250);
    await page.screenshot({ path: join(folder, `${name}-${language}-${size.width}.png`) });
  }
}

async function inspect(page, shot, prefix) {
  await shot("choose-lot", ".lot-card");
  await scanLot(page, "DEMO-12");
  await shot("ready");
  for (const [number, fault, verdict] of [
    [1, "", "pass"],
    [2, "out-of-focus", "retake"],
    [2, "scratch", "minor"],
    [3, "open-column", "major"],
  ]) {
    await page.selectOption(".virtual-unit select", fault);
    await scan(page, `${prefix}-${1040 + number}`);
    await page.waitForSelector(".banner.open");
    await (number === 1 && shot("testing", ".live:not([hidden])"));
    await shot(verdict, `.banner.${verdict}`);
    if (verdict === "minor") {
      await page.click(".finding");
      await shot("zoom");
      await page.keyboard.press("Escape");
    }
    await (verdict !== "retake" && pedal(page, "checklist"));
    await page.waitForSelector(".proceed:not([data-step=checklist])");
  }
  await scan(page, `${prefix}-1041`);
  await shot("refused", ".banner.untested");
  await pedal(page, "dismiss");
  await pedal(page, "close");
  await shot("closed", ".banner.rejected");
  await scan(page, "CMD-LOTS");
  await scanLot(page, "DEMO-13");
  await scan(page, `${prefix}-2001`);
  await shot("keys", ".banner.asking");
  await offers(page, "checklist");
}

async function desk(page, shot) {
  const visits = [
    ["lots", "lots", "table"],
    ["lot", "lots/DEMO-11", ".tally"],
    ["unit", "lots/DEMO-11/S11-0017", ".glass"],
    ["log", "lots/DEMO-10?show=log", "table"],
    ["open-lot", "lots/DEMO-13?show=draw", "table"],
    ["search", "search?serial=S10-0003", ".filter"],
    ["quality", "quality", ".p-chart"],
    ["card", "card?lot=DEMO-11", ".barcode"],
    ["audit", "audit", ".filter", ".banner.pass"],
    ["new-lot", "lots?state=accepted", ".tabs", "dialog"],
    ["aim", `setup?module=${characterModule}`, ".stack .primary", ".meter"],
    ["teach", "setup?step=teach", "[name=units]"],
    ["check", "setup?step=check", ".history"],
  ];
  for (const [name, hash, ready, pressed] of visits) {
    await page.goto(`${station.url}#/${hash}`);
    await page.waitForSelector(ready);
    await (pressed && page.click("main .primary"));
    await shot(name, pressed);
  }
}

try {
  for (const language of process.argv.length > 3 ? process.argv.slice(3) : ["en", "zh-TW"]) {
    const { accounts } = await station.serve(["demo", "--serve", "--out", "."]);
    station.pins = Object.fromEntries(accounts.map(({ name, pin }) => [name, pin]));
    const page = await station.page();
    const shot = async (name, selector = "main") =>
      page.waitForSelector(selector).then(() => photograph(page, name, language));
    await page.evaluate((chosen) => localStorage.setItem("language", chosen), language);
    await page.reload();
    await shot("sign-in", ".keypad");
    await desk(await station.signIn(page, "Supervisor"), shot);
    await page.goto(`${station.url}#/inspect`);
    await page.waitForSelector(".lot-card");
    await page.click("header button:last-child");
    await inspect(await station.signIn(page, "Operator"), shot, "S12");
    await page.close();
    await station.stop();
  }
} finally {
  await station.close();
}
