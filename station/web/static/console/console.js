/** The operator's screen. It draws the server's state, and keeps none that a reload would lose. */

import { sentence, wording } from "../lots/describe.js";
import { consoleNote } from "../qualify/advisories.js";
import { get, post } from "../shell/api.js";
import { fill, focusWithin, h } from "../shell/dom.js";
import { t } from "../shell/i18n.js";
import { session } from "../shell/session.js";
import { button } from "../shell/ui.js";
import { busyBar, scanBar } from "./bars.js";
import { checklistStage } from "./checklist.js";
import { watchKeys } from "./keys.js";
import { follow } from "./live.js";
import { pickerStage } from "./picker.js";
import { play } from "./sound.js";
import { message, promptStage, readyStage, runningStage, verdictStage } from "./stages.js";
import { stripCells } from "./strip.js";

/** @import { ChosenLot, State } from "./live.js" */

const HINT_MS = 4000;

class Console {
  /** @type {State | undefined} */ state;
  /** @type {ChosenLot | null} */ lot = null;
  /** What the stage was last drawn from. */ drawn = "";
  starting = false;
  hintTimer = 0;

  strip = h("div", { class: "strip" });
  advisory = h("div");
  stage = h("div", { class: "stage", tabindex: -1 });
  hint = h("p", { class: "hint", role: "alert", hidden: true });
  foot = h("div");
  root = h(
    "div",
    { class: "console full", tabindex: -1 },
    this.strip,
    this.advisory,
    this.stage,
    this.hint,
    this.foot,
  );
  running = runningStage();

  /** @type {import("./bars.js").Send} */
  send = (route, body) => post(route, body).catch((error) => this.tell(sentence(error.message)));
  scanner = scanBar(this.send, (serial, faults) => this.start(serial, faults));

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.signal = signal;
    const screen = {
      root: this.root,
      mode: () => this.mode(),
      serialField: () => this.scanner.field,
      abort: () => this.send("/console/abort"),
      ignoredScan: () => this.tell(t("console.scanIgnored")),
    };
    watchKeys(screen, signal);
  }

  /** @returns {"scan" | "busy" | "other"} */
  mode() {
    if (this.starting || this.state?.activity !== "idle") return "busy";
    return this.scanner.element.isConnected ? "scan" : "other";
  }

  /** @param {string} text */
  tell(text) {
    play("trouble");
    this.hint.textContent = text;
    this.hint.hidden = false;
    clearTimeout(this.hintTimer);
    this.hintTimer = window.setTimeout(() => (this.hint.hidden = true), HINT_MS);
  }

  /** Whether a unit without a serial may be started, under the station's next number. */
  numbers() {
    return Boolean(this.state?.choice?.numbering && this.lot?.units_needed);
  }

  /**
   * The last verdict leaves the screen at once, lest it be taken for this unit's.
   * @param {string} serial
   * @param {string[]} faults
   */
  start(serial, faults) {
    const choice = this.state?.choice;
    if (!choice || this.starting || !(serial || this.numbers())) return false;
    this.starting = true;
    fill(this.stage, message(null, t("console.starting"), serial));
    const begin = async () => {
      if (choice.operator !== session.user) await post("/console/choice", choice);
      await post("/console/test", { lot: choice.lot, module: choice.module, serial, faults });
    };
    begin()
      .catch((error) => {
        const why = sentence(error.message);
        if (this.state?.activity !== "idle") return this.tell(why);
        play("trouble");
        fill(this.stage, message("warn", t("console.notStarted"), serial, h("small", {}, why)));
      })
      .finally(() => (this.starting = false));
    return true;
  }

  /** Every open console hears of the foot switch, and that of the lot's operator acts on it. */
  footSwitch() {
    if (this.mode() !== "scan") return;
    if (this.state?.choice?.operator !== session.user) this.tell(t("console.notYourSwitch"));
    else if (!this.scanner.field.value && !this.numbers()) this.tell(t("console.scanFirst"));
    else this.scanner.element.requestSubmit();
  }

  /**
   * @param {State} before
   * @param {State} state
   */
  react(before, state) {
    if (state.result && state.result.uid !== before.result?.uid) play(state.result.verdict);
    if (state.failure && state.failure !== before.failure) play("trouble");
    if (state.question && state.question.id !== before.question?.id) {
      play(state.question.kind === "checklist" ? "question" : "trouble");
    }
    if (state.presses > before.presses) this.footSwitch();
  }

  /** @param {State} state */
  busyStage({ activity, question, test }) {
    if (!test) return message(null, t("console.inUse"), t(`console.inUse.${activity}`));
    if (!question) return this.running.element;
    return question.kind === "checklist"
      ? checklistStage(question)
      : promptStage(question, test.serial);
  }

  /**
   * @param {State} state
   * @param {State["choice"]} choice
   */
  idleStage({ result, test, failure }, choice) {
    if (result) return verdictStage(result, test, this.lot);
    if (failure && test) {
      return message(
        "bad",
        t("console.notStored"),
        test.serial,
        h("small", {}, sentence(wording(failure))),
      );
    }
    return choice ? readyStage(this.lot, choice.numbering) : pickerStage(this.send, this.signal);
  }

  /**
   * @param {State} state
   * @param {State["choice"]} choice
   */
  footFor(state, choice) {
    if (state.activity !== "idle") return busyBar(state, this.send);
    /* After a study's unit, the next one scanned must not fall into the lot. */
    if (choice && !(state.result && "study" in state.result)) {
      this.scanner.show(choice, this.lot);
      return this.scanner.element;
    }
    const onward = button(t("console.onward"), () => this.send("/console/choice"), "primary");
    onward.autofocus = true;
    return state.test && h("div", { class: "foot" }, onward);
  }

  /** @param {State} state */
  async draw(state) {
    const choice = this.lot?.closed ? null : state.choice;
    const idle = state.activity === "idle";
    const [stage, foot] = [
      await (idle ? this.idleStage(state, choice) : this.busyStage(state)),
      this.footFor(state, choice),
    ];
    fill(this.advisory, idle && !state.result && (await consoleNote(this.lot, this.signal)));
    const module = state.test?.module ?? choice?.module;
    const inLot = choice && (!state.test || state.test.lot === choice.lot);
    this.strip.hidden = !module;
    fill(this.strip, stripCells(inLot ? this.lot : null, module ?? "", !idle));
    document.querySelector("dialog")?.close();
    fill(this.stage, stage);
    if (this.foot.firstChild !== foot) fill(this.foot, foot);
    focusWithin(this.root);
  }

  /** @param {State} state */
  async show(state) {
    const { activity, choice, question, test, result, failure } = state;
    if (!choice?.lot) this.lot = null;
    else if (activity === "idle" || !this.lot)
      this.lot = await get("/console/lot", {}, this.signal);
    const before = this.state;
    this.state = state;
    this.running.show(state);
    const drawn = JSON.stringify([
      activity,
      choice,
      question,
      test,
      result?.uid,
      failure,
      this.lot,
    ]);
    if (drawn !== this.drawn) await this.draw(state);
    this.drawn = drawn;
    if (before) this.react(before, state);
  }
}

export function noJigPage() {
  return h(
    "div",
    { class: "card no-jig" },
    message("info", t("console.noJig"), t("console.noJigWhy")),
  );
}

/** @param {import("../shell/router.js").Visit} visit */
export async function consolePage({ signal }) {
  if (session.jig === "none") return noJigPage();
  const screen = new Console(signal);
  screen.root.prepend(await follow((state) => screen.show(state), signal));
  return screen.root;
}
