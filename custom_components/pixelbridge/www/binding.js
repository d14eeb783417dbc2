/** Ties an input to the light, in both directions. */

import { setEnabled } from "./dom.js";

/** @import { Action, Part, Perform, View } from "./types.js" */

/** In CSS pixels: a finger that has gone this far sideways is not scrolling the page. */
const SIDEWAYS = 10;

/**
 * The light follows the input while it is dragged. The input shows the light's value, but for the
 * time from the user's touch until the last answer, which comes after the state that it caused.
 * So it neither jumps under a finger nor keeps a refused value.
 * @template Value
 * @template {{value: Value | undefined, action: (value: Value) => Action}} Model
 * @param {HTMLElement} element
 * @param {HTMLElement & {disabled: boolean}} input
 * @param {object} ties
 * @param {(view: View) => Model | undefined} ties.modelOf
 * @param {(model: Model, chosen?: Value) => void} ties.show Without `chosen`, the light's value.
 * @param {() => Value} ties.read
 * @param {Perform} ties.perform
 * @param {(value: Value) => void} [ties.onRefusal]
 * @returns {Part}
 */
export function bind(element, input, { modelOf, show, read, perform, onRefusal }) {
  /** @type {Model | undefined} */
  let model;
  /** @type {Value | undefined} The user's newest choice, until the light has it. */
  let chosen;
  /** @type {PointerEvent | undefined} Where a finger landed that may yet scroll the page. */
  let landing;
  let dragging = false;
  let queued = false;
  let unanswered = 0;

  function followLight() {
    if (dragging || unanswered > 0) return;
    chosen = undefined;
    if (model) show(model);
  }

  async function send() {
    if (chosen === read()) return;
    chosen = read();
    // The action that waits takes the newest value when its turn comes.
    if (queued) return;
    queued = true;
    unanswered += 1;
    let sent = chosen;
    const taken = await perform(() => {
      queued = false;
      return model?.action((sent = chosen ?? sent));
    });
    if (!taken && !input.ariaDisabled) onRefusal?.(sent);
    unanswered -= 1;
    followLight();
  }

  function release() {
    landing = undefined;
    if (!dragging) return;
    dragging = false;
    send();
    followLight();
  }

  input.addEventListener("pointerdown", (event) => {
    landing = event.pointerType === "mouse" ? undefined : event;
  });
  input.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!landing) return;
    const across = Math.abs(clientX - landing.clientX);
    if (across < Math.max(SIDEWAYS, Math.abs(clientY - landing.clientY))) return;
    landing = undefined;
    if (dragging) send();
  });
  input.addEventListener("input", () => {
    dragging = true;
    if (model) show(model, read());
    if (!landing) send();
  });
  input.addEventListener("change", release);
  input.addEventListener("blur", followLight);
  // No change is reported for a drag that ends where the knob was, even if that was hidden.
  input.addEventListener("pointerup", () => setTimeout(release));
  // The finger is scrolling the page. Chrome has already moved the knob to it, and would report
  // that as a change when it lifts.
  input.addEventListener("pointercancel", () => {
    dragging = false;
    landing = undefined;
    if (model) show(model, chosen);
    followLight();
  });

  return {
    element,
    update(view) {
      model = modelOf(view);
      element.hidden = !model;
      setEnabled(input, view.available);
      dragging &&= view.available && Boolean(model);
      followLight();
    },
  };
}
