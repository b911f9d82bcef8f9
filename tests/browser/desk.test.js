import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { characterModule, scanLot, shows, sourceFolder, Station, uartModule } from "./station.js";

const markup = `<img src=x onerror="window.ran=1"><b>&amp;'`;

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const follow = (page, name) => page.getByRole("link", { name, exact: true }).first().click();

async function submit(page, values) {
  for (const [name, value] of Object.entries(values)) {
    await page.fill(`dialog [name=${name}]`, value);
  }
  await page.click("dialog .primary");
}

async function upload(page, rows) {
  const sheet = { name: "results.csv", mimeType: "text/csv", buffer: Buffer.from(`serial,result,item\n${rows}`) };
  await page.setInputFiles("dialog [type=file]", sheet);
  await submit(page, {});
}

/** The markup is on the page as the text that it is, and did nothing. */
async function showsMarkupAsText(page) {
  await shows(page, "main", markup);
  assert.equal(await page.locator("img[src=x]").count(), 0);
  assert.equal(await page.evaluate(() => window.ran), undefined);
}

test("a lot is opened, decided, released and shipped at the desk, with markup for its names", async (t) => {
  const station = await Station.start(t);
  const page = await station.signedIn("Supervisor");
  await follow(page, "Lots");
  await shows(page, "h1", "Lots");
  await press(page, "New lot");
  await page.selectOption("dialog [name=module]", characterModule);
  await submit(page, { lot: "A/1 #?%", size: "3", supplier: markup });
  await showsMarkupAsText(page);
  await follow(page, "Inspect");
  await showsMarkupAsText(page);
  await scanLot(page, "A/1 #?%");
  await showsMarkupAsText(page);
  await follow(page, "A/1 #?%");

  await press(page, "Upload a sheet");
  await upload(page, "U1,pass,\nU2,maybe,\n");
  await shows(page, "dialog .refusal", "row 3");
  await upload(page, "U1,pass,\n<i>U/2,fail,8\nU3,pass,\n");
  await shows(page, "td", "<i>U/2");
  await press(page, "Close the lot");
  await shows(page, "h1", "Rejected");
  for (const [act, state] of [
    ["Release", "Released"],
    ["Hold", "On hold"],
    ["Release", "Released"],
  ]) {
    await press(page, act);
    await submit(page, { reason: markup });
    await shows(page, "h1", state);
  }
  await press(page, "Ship");
  await submit(page, { customer: markup, quantity: "3" });
  await page.waitForSelector("dialog .refusal:not(:empty)");
  await submit(page, { quantity: "2" });
  await shows(page, "dd", "2 · 1 · 0");

  const auditor = await station.signedIn("Auditor");
  await showsMarkupAsText(auditor);
  await follow(auditor, "Search");
  await auditor.fill("[name=serial]", "<i>u/2");
  await auditor.keyboard.press("Enter");
  await follow(auditor, "<i>U/2");
  await shows(auditor, "h1", "Minor");
  await showsMarkupAsText(auditor);
  assert.equal(await auditor.locator("main button").count(), 0);
  await follow(auditor, "Search");
  await auditor.fill("[name=customer]", markup);
  await auditor.keyboard.press("Enter");
  await auditor.waitForURL(/customer=/);
  const certificate = await auditor.getByRole("link", { name: "Certificate" }).getAttribute("href");
  assert.equal(
    await auditor.evaluate(async (url) => (await (await fetch(url)).text()).slice(0, 4), certificate),
    "%PDF",
  );

  await follow(auditor, "Quality");
  await shows(auditor, ".headline", "66.7 %");
  await shows(auditor, ".pareto", "(item 8)");
  assert.equal(await auditor.locator(".p-chart circle").count(), 1);
  await showsMarkupAsText(auditor);
});

test("the set-up aims and teaches, and the audit misses the golden sample's file", async (t) => {
  const station = await Station.start(t);
  const page = await station.signedIn("Supervisor");
  await page.goto(`${station.url}#/setup?module=${uartModule}`);
  await press(page, "Start the meters");
  await shows(page, ".meter.pass", "Focus");
  await page.waitForFunction(() => document.querySelector(".live").naturalWidth > 0);
  await follow(page, "2 · Teach the golden sample");
  await page.fill("[name=units]", "2");
  await press(page, "Teach it");
  for (const unit of [1, 2]) {
    await shows(page, "h2", `Good unit ${unit} of 2`);
    await press(page, "It is seated");
  }
  await shows(page, ".taught", "Taught");

  await follow(page, "Audit");
  await press(page, "Check the records");
  await shows(page, ".banner.pass", "Files: 1");
  rmSync(join(station.folder, "demo.db.evidence"), { recursive: true });
  await press(page, "Check the records");
  await shows(page, "li", ".golden");
});

test("a station with no account says how to add one", async (t) => {
  const station = new Station();
  t.after(() => station.close());
  await station.serve(["serve"]);
  const page = await station.page();
  await shows(page, "pre", "lcdqc account add");
  await shows(page, "pre", "--bench");

  station.env.LCDQC_NEW_PIN = station.pins.Supervisor;
  station.lcdqc("account", "add", "Supervisor", "--role", "supervisor");
  await press(page, "Done, sign in");
  await station.signIn(page, "Supervisor");
});

function sourcesIn(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .map((entry) => {
      const name = join(folder, entry.name);
      return entry.isDirectory() ? sourcesIn(name) : /\.[ch]pp$/.test(name) ? readFileSync(name, "utf8") : "";
    })
    .join("");
}

test("each message that has a translation is one that the station can give", async () => {
  const table = readFileSync(join(sourceFolder, "station/console/web/messages-zh.js"));
  const { chineseMessages } = await import(`data:text/javascript;base64,${table.toString("base64")}`);
  const sources = ["db", "fixtures", "inspection", "station"].map((folder) => sourcesIn(join(sourceFolder, folder)));
  const strings = sources.join("").replace(/"\s+"/g, "").replaceAll('\\"', '"');
  const isPhrase = (piece) => piece.trim().split(" ").length > 2;
  const pieces = chineseMessages.flatMap(([english]) => english.split("{}").filter(isPhrase));
  assert.ok(pieces.length > 50);
  assert.deepEqual(
    pieces.filter((piece) => !strings.includes(piece.trim())),
    [],
  );
});
