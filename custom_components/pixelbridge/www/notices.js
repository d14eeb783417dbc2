/** Says in words what is wrong with the light, what has taken it over, or what was refused. */

import { create, icon } from "./dom.js";

/** @import { View } from "./types.js" */
/** @typedef {{tone: "info" | "warning" | "error", symbol: string, text: string}} Notice */

const REFUSAL_MS = 15000;
const NO_RIGHTS = "You may not control this light. An administrator can allow it.";

export function createNotices() {
  const standing = create("div", { role: "status" });
  const refusal = create("div", { role: "alert" });
  let shown = "";
  let timer = 0;
  let refusedKind = "";

  return {
    element: create("div", {}, standing, refusal),
    /** @param {View} view */
    update(view) {
      const notices = noticesFor(view);
      if (shown === JSON.stringify(notices)) return;
      shown = JSON.stringify(notices);
      standing.replaceChildren(...notices.map(render));
    },
    /**
     * A refusal stays for its time, unless the same kind of action is taken after all.
     * @param {string} kind
     * @param {Promise<unknown> | undefined} answer
     * @returns {Promise<boolean>} Whether the action was taken.
     */
    async report(kind, answer) {
      try {
        await answer;
        if (kind === refusedKind) refusal.replaceChildren();
        return true;
      } catch (error) {
        refusedKind = kind;
        refusal.replaceChildren(render({ tone: "error", symbol: "cancel", text: reasonOf(error) }));
        clearTimeout(timer);
        timer = setTimeout(() => refusal.replaceChildren(), REFUSAL_MS);
        return false;
      }
    },
  };
}

/**
 * @param {View} view
 * @returns {Notice[]}
 */
function noticesFor(view) {
  if (!view.available) {
    return [{ tone: "warning", symbol: "alert-outline", text: whyUnavailable(view) }];
  }
  /** @type {Notice[]} */
  const notices = [];
  const [output, relay] = ["problem", "relay_problem"].map(
    (role) => view.sibling(role)?.attributes.fault,
  );
  // A strip has its relay's fault as its own.
  const fault = output ?? relay;
  if (fault) {
    const text = `The strip's ${fault === relay ? "relay" : "output"} is failing. ${fault}`;
    notices.push({ tone: "error", symbol: "alert-circle-outline", text });
  }
  if (view.streaming) {
    const text = "A realtime stream is showing. Color and effect return when it ends.";
    notices.push({ tone: "info", symbol: "access-point", text });
  }
  return notices;
}

/** @param {View} view */
function whyUnavailable({ hass, config: { entity }, light }) {
  if (!entity) return "Choose a Pixelbridge light in this card's settings.";
  if (!hass.connected) return "The connection to Home Assistant is lost.";
  if (hass.config.state !== "RUNNING") return "Home Assistant is starting.";
  if (light) return "The bridge cannot be reached. Check its power, and the MQTT broker.";
  const fault = entity in hass.states ? "is not a Pixelbridge light" : "was not found";
  return `${entity} ${fault}. Choose another light in this card's settings.`;
}

/** @param {unknown} error A refusal has a message, and a lost connection may be a bare code. */
function reasonOf(error) {
  const message = error instanceof Object && "message" in error ? String(error.message) : "";
  if (message === "Unauthorized") return NO_RIGHTS;
  return message.replace(/^Validation error: /, "") || "Home Assistant did not answer.";
}

/** @param {Notice} notice */
function render({ tone, symbol, text }) {
  return create("p", { class: `notice ${tone}` }, icon(symbol), create("span", {}, text));
}
