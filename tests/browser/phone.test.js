import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pedal, scan, scanLot, shows, Station } from "./station.js";

/** A picture of the module showing these rows of dots, drawn by the browser. */
async function photograph(page, name, dots, { glare = false } = {}) {
  const drawn = await page.evaluate(
    ([rows, withGlare]) => {
      const canvas = Object.assign(document.createElement("canvas"), { width: 800, height: 400 });
      const pen = canvas.getContext("2d");
      const box = (colour, ...place) => Object.assign(pen, { fillStyle: colour }).fillRect(...place);
      box("#181818", 0, 0, 800, 400);
      pen.setTransform(10, 0.3, -0.3, 10, 120, 130);
      box("#94b62e", -4, -1.5, 64.5, 14.5);
      rows.forEach((row, y) =>
        [...row].forEach((dot, x) => {
          const place = [Math.floor(x / 5) * 3.55 + (x % 5) * 0.6, Math.floor(y / 8) * 5.95 + (y % 8) * 0.7];
          box(dot === "1" ? "#28381a" : "#8cad2c", ...place, 0.55, 0.65);
        }),
      );
      if (withGlare) {
        box("#fff", 20, 1, 6, 4);
      }
      return canvas.toDataURL("image/jpeg", 0.9);
    },
    [dots, glare],
  );
  return { name, mimeType: "image/jpeg", buffer: Buffer.from(drawn.split(",")[1], "base64") };
}

const drop = (page, files) =>
  page.evaluate(
    (given) => {
      const dataTransfer = new DataTransfer();
      for (const { name, bytes } of given) {
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      }
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    files.map(({ name, buffer }) => ({ name, bytes: [...buffer] })),
  );

const fitsItsWidth = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll("html, main, dialog")].every((box) => box.scrollWidth <= box.clientWidth),
  );

test("a lot is decided from photographs on a phone, with no bench", async (t) => {
  const station = await Station.start(t, ["serve"]);
  station.openLot("L-1", 2, "generic-1602");
  station.lcdqc("patterns", "generic-1602", "--out", "steps");
  const { steps } = JSON.parse(readFileSync(join(station.folder, "steps/sequence.json"), "utf8"));
  const [one, other] = ["address", "address-inverse"].map((wanted) => steps.find(({ name }) => name === wanted).dots);
  const page = await station.signedIn("Operator", {
    viewport: { width: 375, height: 700 },
    isMobile: true,
    hasTouch: true,
  });
  await scanLot(page, "L-1");

  await scan(page, "A1");
  await page.click("text=Another pattern");
  await page.locator(".shot select").nth(0).selectOption("address");
  await page.locator(".shot select").nth(1).selectOption("address-inverse");
  const take = async (index, file) =>
    page
      .locator(".drop input")
      .nth(index)
      .setInputFiles(await file);
  await take(0, { name: "notes.jpg", mimeType: "image/jpeg", buffer: Buffer.from("no picture") });
  await take(1, photograph(page, "2.jpg", other, { glare: true }));
  await shows(page, "dialog .refusal", "not a JPEG");
  assert.ok(await fitsItsWidth(page));
  await take(0, photograph(page, "1.jpg", one));
  await shows(page, ".banner.retake", "Photograph 2: glare hides line 1");

  // The retake knows its unit and its patterns.
  await pedal(page, "retake");
  await take(0, photograph(page, "1.jpg", one));
  await take(1, photograph(page, "2.jpg", other));
  await shows(page, ".banner.pass", "A1");
  await shows(page, ".findings", "Dots seen both on and off: 1280 of 1280");
  await pedal(page, "checklist");

  const deadRow = (dots) => dots.with(3, "0".repeat(80));
  await page.fill(".scan", "A2");
  await drop(page, [await photograph(page, "1.jpg", deadRow(one)), await photograph(page, "2.jpg", deadRow(other))]);
  await shows(page, ".banner.major", "A2");
  assert.ok(await fitsItsWidth(page));
  await pedal(page, "checklist");
  await pedal(page, "close");
  await shows(page, ".banner.rejected", "L-1");
  assert.deepEqual(station.testsOf("L-1"), ["A1 retake", "A1 pass", "A2 major"]);
});
