// The operator's screen: what a scan, the one key and each button do.

/** @import {Bench, Lot, Module, Station, Visit} from "./types.js" */
/** @import {Step} from "./next-step.js" */
/** @import {Untested} from "./inspect-view.js" */
import { get, path, post, reasonOf } from "./api.js";
import { shownVerdict } from "./banner.js";
import { choice, go } from "./forms.js";
import { inspectView } from "./inspect-view.js";
import { printReport } from "./lot-actions.js";
import { nextStep } from "./next-step.js";
import { askForPhotographs } from "./photographs.js";
import { message, say } from "./say.js";
import { commands, scanField } from "./scan-field.js";
import { sound } from "./sound.js";
import { follow, pollNow } from "./station.js";
import { toast } from "./widgets.js";

/** The key is dead for this long after its meaning changes: a pedal bounces, and some scanners send Enter twice. */
const settleMs = 400;

/** @param {Lot} lot */
const lastTestId = (lot) => lot.last_test?.id ?? "none";

/** @param {Module | undefined} module */
function virtualUnitChoice(module) {
  if (!module || module.virtual_faults.length === 0) {
    return null;
  }
  const faults = module.virtual_faults.map((fault) => [fault, fault.replaceAll("-", " ")]);
  const label = choice(say("Next virtual unit", "下一件虛擬模組"), "virtual_fault", [
    ["", say("good", "良品")],
    ...faults,
  ]);
  label.classList.add("virtual-unit");
  return label;
}

/** @typedef {{unit: number, carton?: number, tray?: number, place?: number}} Drawn */

/** @param {Drawn} [next] Where the random draw has the next unit. */
function invitation(next) {
  if (!next) {
    return say("Seat a module and scan it", "放入模組並掃描序號");
  }
  const { unit, carton, tray, place } = next;
  return carton
    ? say(`Scan carton ${carton}, tray ${tray}, place ${place}`, `請掃描第 ${carton} 箱第 ${tray} 盤第 ${place} 格`)
    : say(`Seat and scan the lot's unit ${unit}`, `請放入並掃描本批第 ${unit} 件`);
}

class Inspection {
  /** @type {Bench} */
  bench = { busy: false, task: null, number: 0, picture: 0 };
  /** @type {Untested | null} */
  refused = null;
  /** The rows of the checklist that are marked, and not yet recorded. @type {string[]} */
  failed = [];
  /** @type {Step | null} */
  step = null;
  /** @type {number | undefined} */
  settling;
  events = -1;
  printed = false;
  sending = false;
  /** @type {ReturnType<typeof askForPhotographs> | null} */
  dropInDialog = null;

  /**
   * @param {Visit} visit
   * @param {Lot} lot
   * @param {Module | undefined} module
   * @param {Drawn[]} drawn
   */
  constructor({ root, signal, session }, lot, module, drawn) {
    this.steps = module?.photograph_steps ?? [];
    /** With no bench that can drive this module, every unit is photographed. */
    this.benchless = !session.bench || module?.drivable === false;
    this.drawn = drawn;
    this.lot = lot;
    this.route = path`/lots/${lot.id}`;
    const virtualUnit = this.benchless ? null : virtualUnitChoice(module);
    this.fault = virtualUnit?.querySelector("select");
    this.scan = scanField(invitation(), signal, (text) => this.scanned(text));
    const controls = {
      proceed: () => this.proceed(),
      test: this.test.bind(this),
      mark: this.mark.bind(this),
      photograph: () => this.photograph({ serial: this.scan.value.trim() }),
    };
    this.view = inspectView(root, controls, { scan: this.scan, virtualUnit });
    this.scan.focus();
    addEventListener("dragover", (event) => event.preventDefault(), { signal });
    addEventListener("drop", (event) => this.dropped(event), { signal });
  }

  /** @param {DragEvent} event */
  dropped(event) {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) {
      event.preventDefault();
      if (!document.querySelector("dialog")) {
        this.photograph(this.step === "retake" ? this.retaken() : { serial: this.scan.value.trim() });
      }
      if (document.querySelector("dialog .shots")) {
        this.dropInDialog?.(files, event.target);
      }
    }
  }

  retaken() {
    const { serial, occasion } = this.lot.last_test ?? {};
    return { serial, occasion };
  }

  /** @param {{serial?: string, unlabelled?: boolean, occasion?: string}} request */
  photograph({ occasion, ...unit }) {
    if (this.failed.length > 0) {
      return this.complain(say("First record the rows that you marked", "請先記錄已點選的不良項目"));
    }
    this.scan.value = "";
    const patterns = { steps: this.steps, before: this.lot.last_test?.photographs ?? [] };
    this.dropInDialog = askForPhotographs(unit, patterns, async (request) => {
      await this.record("photographs", { ...request, occasion, after: lastTestId(this.lot) });
      this.draw();
    });
  }

  draw() {
    const { bench } = this;
    // The start-of-shift check is the bench's.
    const lot = this.benchless ? { ...this.lot, check: { ...this.lot.check, blocks: false } } : this.lot;
    const step = nextStep(lot, { busy: bench.busy, refused: this.refused !== null, printed: this.printed });
    if (step !== this.step) {
      this.step = step;
      clearTimeout(this.settling);
      this.settling = setTimeout(() => {
        this.settling = undefined;
        this.draw();
      }, settleMs);
    }
    this.scan.placeholder = invitation(lot.state === "open" ? this.drawn[lot.inspected] : undefined);
    const broke = bench.error && bench.lot_id === lot.id && bench.after === lastTestId(lot);
    const untested = this.refused ?? (broke ? { serial: bench.serial ?? "", why: message(bench.error ?? "") } : null);
    this.view({ lot, bench, step, settling: this.settling !== undefined, failed: this.failed, untested });
  }

  /** @param {Station} station */
  async follow({ bench, events }) {
    // The lot first, or the last unit's verdict would show for a moment as this one's.
    if (events !== this.events) {
      this.take(await get(this.route));
      this.events = events;
    }
    if (bench.error && this.bench.busy) {
      sound("untested");
    }
    this.bench = bench;
    this.draw();
  }

  /** @param {Lot} lot */
  take(lot) {
    const [before, test] = [this.lot.last_test, lot.last_test];
    if (test && (test.id !== before?.id || shownVerdict(test) !== shownVerdict(before))) {
      sound(shownVerdict(test));
      this.failed = [];
      this.refused = null;
    }
    this.lot = lot;
  }

  /** @param {string} text */
  scanned(text) {
    const command = text.toUpperCase();
    if (text === "" || command === commands.enter) {
      return this.proceed();
    }
    if (command === commands.lots) {
      return go("#/inspect");
    }
    if (command === commands.unlabelled) {
      return this.test({ unlabelled: true });
    }
    if (command === commands.cleaned && this.lot.last_test) {
      return this.test({ serial: this.lot.last_test.serial, occasion: "cleaned" });
    }
    const row = this.lot.checklist.find(({ item }) => command === commands.fail + item.toUpperCase());
    if (row && this.step === "checklist") {
      return this.mark(row.item);
    }
    if (command.startsWith("CMD-") || command === this.lot.lot.toUpperCase()) {
      return this.complain(say(`${text} is not a serial, and does nothing now`, `${text} 不是序號，目前沒有作用`));
    }
    return this.test({ serial: text });
  }

  /** @param {string} why */
  complain(why) {
    sound("untested");
    toast(why, "bad");
  }

  /** @param {string} item */
  mark(item) {
    this.failed = this.failed.includes(item) ? this.failed.filter((one) => one !== item) : [...this.failed, item];
    this.draw();
  }

  /** @param {{serial?: string, unlabelled?: boolean, occasion?: string}} request */
  async test(request) {
    const serial = request.serial ?? "";
    const last = this.lot.last_test;
    if (this.benchless || (last?.serial === serial && last.photographs.length > 0)) {
      return this.photograph(request);
    }
    if (this.failed.length > 0) {
      return this.complain(say("First record the rows that you marked", "請先記錄已點選的不良項目"));
    }
    if (this.bench.busy) {
      return this.complain(say(`The bench is busy, so ${serial} was not tested`, `測試台忙碌中，${serial} 未測試`));
    }
    document.querySelector(".toast")?.remove();
    try {
      const body = { ...request, after: lastTestId(this.lot), virtual_fault: this.fault?.value };
      this.bench = (await post(`${this.route}/tests`, body)).bench;
      this.refused = null;
      if (this.fault) {
        this.fault.value = "";
      }
    } catch (error) {
      sound("untested");
      const known = await get(this.route + path`/units/${serial}`).then(
        (unit) => !request.occasion && "serial" in unit,
        () => false,
      );
      await get(this.route).then(
        (lot) => this.take(lot),
        () => {},
      );
      const why = this.lot.check.blocks ? this.lot.check.reason : reasonOf(error).replace(/; .* --retest$/, "");
      this.refused = { serial, why, known };
    }
    this.draw();
    pollNow();
  }

  /**
   * @param {string} what
   * @param {object} body
   */
  async record(what, body) {
    const lot = await post(`${this.route}/${what}`, body);
    [this.failed, this.refused] = [[], null];
    this.take(lot);
  }

  async proceed() {
    if (!this.step || this.sending || this.settling) {
      return;
    }
    const serial = this.lot.last_test?.serial;
    const acts = {
      wait: () => {},
      scan: () => {},
      check: () => go(path`#/setup?step=check&module=${this.lot.module}&lot=${this.lot.id}`),
      dismiss: () => (this.refused = null),
      retake: () => this.test(this.retaken()),
      unlabelled: () => this.test({ unlabelled: true }),
      confirm: () => this.record("confirmations", { serial }),
      checklist: () => this.record("checklist", { serials: [serial], failed_items: this.failed }),
      close: () => this.record("close", {}),
      print: () => printReport(this.lot).finally(() => (this.printed = true)),
      leave: () => go("#/inspect"),
    };
    this.sending = true;
    try {
      await acts[this.step]();
    } catch (error) {
      this.complain(reasonOf(error));
    }
    this.sending = false;
    this.draw();
  }
}

/** @param {Visit} visit */
export async function inspectPage(visit) {
  /** @type {[Lot, {modules: Module[]}, Station]} */
  const [lot, { modules }, station] = await Promise.all([
    get(path`/lots/${visit.places[0]}`),
    get("/modules"),
    get("/station"),
  ]);
  const { draw } = lot.mode === "sampling" ? await get(path`/lots/${lot.id}/draw`) : { draw: [] };
  if (visit.signal.aborted) {
    return;
  }
  const inspection = new Inspection(
    visit,
    lot,
    modules.find(({ module }) => module === lot.module),
    draw,
  );
  await inspection.follow(station);
  follow(visit.signal, (polled) => inspection.follow(polled));
}
