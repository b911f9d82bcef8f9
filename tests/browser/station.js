// The real program on a simulated store in a temporary folder, and Chromium in front of it.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const sourceFolder = fileURLToPath(new URL("../..", import.meta.url));
const program = process.env.LCDQC_PROGRAM ?? join(sourceFolder, "build/lcdqc");
const patienceMs = 120_000;

/** It renders quickest, and has keys. */
export const uartModule = "GFR1602GE-BNFEJT5";
export const characterModule = "GFC1602AB-YPAEEPB07";

export class Station {
  folder = mkdtempSync(join(tmpdir(), "lcdqc-test-"));
  pins = { Supervisor: "2468", Operator: "1357", Auditor: "9753" };
  port = 0;
  problems = [];

  constructor() {
    const env = { HOME: this.folder, LANG: "C.UTF-8", PATH: `${this.folder}:${process.env.PATH}` };
    this.env = { ...process.env, ...env, LCDQC_DB: join(this.folder, "demo.db") };
    // Stands in for CUPS.
    writeFileSync(join(this.folder, "lp"), '#!/bin/sh\ncp "$1" "$HOME/printed.pdf"\n', { mode: 0o755 });
  }

  /** With an account for each role. It is cleared away when the test ends, which fails if a page had an error. */
  static async start(test, serve) {
    const station = new Station();
    test.after(() => station.close());
    station.lcdqc("init", "--simulated");
    for (const [name, pin] of Object.entries(station.pins)) {
      station.env.LCDQC_NEW_PIN = pin;
      station.lcdqc("account", "add", name, "--role", name);
    }
    await station.serve(serve);
    return station;
  }

  /** Runs a command as the supervisor, and returns its JSON. */
  lcdqc(...words) {
    const options = { cwd: this.folder, env: { ...this.env, LCDQC_PIN: this.pins.Supervisor } };
    return JSON.parse(execFileSync(program, [...words, "--json", "--inspector", "Supervisor"], options));
  }

  openLot(name, size, module = uartModule, supplier = "Acme") {
    return this.lcdqc("lot", "open", name, "--module", module, "--size", String(size), "--supplier", supplier);
  }

  /** Each test in the lot's log, as "serial verdict". */
  testsOf(lot) {
    const tests = this.lcdqc("lot", "log", lot).entries.filter(({ type }) => type === "unit.tested");
    return tests.map(({ serial, judgement }) => `${serial} ${judgement.verdict}`);
  }

  /** On the same port as before, if it has run before. Returns what it announced. */
  async serve(words = ["serve", "--bench", "virtual"]) {
    const options = { cwd: this.folder, env: this.env, stdio: ["ignore", "pipe", "inherit"] };
    this.server = spawn(program, [...words, "--port", String(this.port), "--json"], options);
    this.exit = once(this.server, "exit");
    let text = "";
    for await (const piece of this.server.stdout.iterator({ destroyOnReturn: false })) {
      if (/\n}\n$/.test((text += piece))) {
        break;
      }
    }
    const announced = JSON.parse(text);
    [this.url, this.port] = [announced.url, announced.port];
    return announced;
  }

  async stop(signal = "SIGTERM") {
    this.server?.kill(signal);
    return (await this.exit)?.[0];
  }

  /** A browser of its own, with no cookie yet. */
  async page(options = {}) {
    this.browser ??= await chromium.launch({
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const context = await this.browser.newContext({ viewport: { width: 1024, height: 600 }, ...options });
    context.setDefaultTimeout(patienceMs);
    context.on("weberror", (error) => this.problems.push(error.error().stack));
    context.on("request", (request) => request.url().startsWith(this.url) || this.problems.push(request.url()));
    const page = await context.newPage();
    await page.goto(this.url);
    return page;
  }

  async signIn(page, name) {
    await page.waitForSelector("input[name=name]:focus");
    await scan(page, name);
    await scan(page, this.pins[name]);
    await page.waitForSelector(".person");
    return page;
  }

  async signedIn(name, options) {
    return this.signIn(await this.page(options), name);
  }

  async close() {
    await this.browser?.close();
    await this.stop();
    rmSync(this.folder, { recursive: true });
    assert.deepEqual(this.problems, []);
  }
}

/** Types as a scanner does, wherever the focus is. */
export async function scan(page, text) {
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

export const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();

export async function scanLot(page, name) {
  await page.waitForSelector(".choose-lot .scan:focus");
  await scan(page, name);
  await page.waitForSelector(".banner");
}

/** Waits until the one key means `step`, and has settled. */
export async function offers(page, step) {
  await page.waitForSelector(`.proceed[data-step=${step}]:not(.settling)`);
}

export async function pedal(page, step) {
  await offers(page, step);
  await page.keyboard.press("Enter");
}
