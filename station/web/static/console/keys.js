/**
 * The keyboard, which the operator shares with a scanner. A scanner types a burst of characters,
 * then Enter or Tab. So Enter never answers a question, and Space does only when it stands alone.
 */

/** Longer than any scanner takes from one character to the next. */
const BURST_MS = 200;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @typedef {object} Keyed
 * @property {HTMLElement} root
 * @property {() => "scan" | "busy" | "other"} mode what the screen is waiting for
 * @property {() => HTMLInputElement} serialField
 * @property {() => void} abort
 * @property {() => void} ignoredScan
 */

/** @param {KeyboardEvent} event */
function isCharacter({ key, ctrlKey, altKey, metaKey }) {
  return key.length === 1 && key !== " " && !metaKey && ctrlKey === altKey;
}

/**
 * Gives the focus to the nearest button in that direction.
 * @param {HTMLElement} root
 * @param {number[]} direction
 */
function moveFocus(root, [right, down]) {
  const centre = (/** @type {Element} */ element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2 };
  };
  const from = centre(document.activeElement ?? root);
  const ahead = [...root.querySelectorAll("button")].flatMap((button) => {
    const { x, y } = centre(button);
    const along = (x - from.x) * right + (y - from.y) * down;
    const aside = Math.abs((x - from.x) * down + (y - from.y) * right);
    return along > 1 ? [{ button, distance: along + 5 * aside }] : [];
  });
  ahead.sort((a, b) => a.distance - b.distance)[0]?.button.focus();
}

/**
 * What Space would press: the button with the focus, or else the screen's main one.
 * @param {HTMLElement} root
 * @returns {HTMLElement | null}
 */
function spaceTarget(root) {
  const focused = document.activeElement;
  return focused instanceof HTMLButtonElement ? focused : root.querySelector("button[autofocus]");
}

/**
 * @param {Keyed} screen
 * @param {AbortSignal} signal
 */
export function watchKeys(screen, signal) {
  let lastCharacterAt = -Infinity;
  let burstIgnored = false;
  let pendingSpace = 0;

  /** @type {(event: KeyboardEvent, inBurst: boolean) => void} */
  const whileBusy = (event, inBurst) => {
    const { key } = event;
    if (key === "Escape") screen.abort();
    else if (key in ARROWS) moveFocus(screen.root, ARROWS[/** @type {keyof ARROWS} */ (key)]);
    else if (key === " " && !inBurst && !event.repeat) {
      const target = spaceTarget(screen.root);
      pendingSpace = window.setTimeout(() => target?.isConnected && target.click(), BURST_MS);
    } else if (key !== "Enter" && key !== " " && !(key === "Tab" && inBurst)) return;
    event.preventDefault();
  };

  /** @type {(event: KeyboardEvent, inBurst: boolean) => void} */
  const whileScanning = (event, inBurst) => {
    const field = screen.serialField();
    if (isCharacter(event)) field.focus();
    if (event.key !== "Tab" || !inBurst || !field.value) return;
    event.preventDefault();
    field.form?.requestSubmit();
  };

  const onKey = (/** @type {KeyboardEvent} */ event) => {
    clearTimeout(pendingSpace);
    const mode = screen.mode();
    const inDialog = document.querySelector("dialog") !== null;
    const inBurst = event.timeStamp - lastCharacterAt < BURST_MS;
    const ends = event.key === "Enter" || event.key === "Tab";
    if (isCharacter(event)) lastCharacterAt = event.timeStamp;
    /* A scan that begins during a test is dropped whole, or its tail would pass for a serial. */
    if (!inBurst) burstIgnored = mode === "busy" && !inDialog && isCharacter(event);

    const wouldPress = inBurst && ["Enter", " "].includes(event.key);
    if (inDialog || mode === "other") {
      const typedIn = event.target instanceof HTMLInputElement && mode !== "busy";
      if (wouldPress && !typedIn) event.preventDefault();
    } else if (burstIgnored && event.key !== "Escape") {
      event.preventDefault();
      if (ends) screen.ignoredScan();
    } else if (mode === "busy") whileBusy(event, inBurst);
    else whileScanning(event, inBurst);
  };

  /* Some browsers press a button when Space comes up, whatever became of its going down. */
  const onKeyUp = (/** @type {KeyboardEvent} */ event) => {
    const ours = screen.mode() === "busy" && !document.querySelector("dialog");
    if (ours && event.key === " ") event.preventDefault();
  };
  addEventListener("keydown", onKey, { capture: true, signal });
  addEventListener("keyup", onKeyUp, { capture: true, signal });
}
