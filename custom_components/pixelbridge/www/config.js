/** The card's options: their check, their visual editor and a first guess. */

import { isPixelbridgeLight } from "./view.js";

/** @import { Config, Hass, View } from "./types.js" */

/** What `hide` may name, with the height of each in masonry rows. */
const HIDEABLE = {
  segments: { label: "Segments", rows: 0 },
  brightness: { label: "Brightness", rows: 1 },
  text: { label: "Text", rows: 0 },
  color: { label: "Color", rows: 2 },
  effect: { label: "Effect and palette", rows: 2 },
  gain: { label: "Gain", rows: 1 },
  sleep: { label: "Sleep", rows: 0 },
  current: { label: "Current", rows: 1 },
};
const HEADER_AND_STRIP_ROWS = 3;
const FOLDED_ROWS = 4;

/** @type {Record<string, string>} */
const LABELS = { entity: "Strip or segment", name: "Name", compact: "Compact", hide: "Hide" };
const COMPACT = [
  { value: "auto", label: "On phones" },
  { value: true, label: "Always" },
  { value: false, label: "Never" },
];

/**
 * Throws a sentence that Home Assistant shows in the card's place.
 * @param {Partial<Record<keyof Config, unknown>>} config
 * @returns {Config}
 */
export function checkConfig({ entity, name, hide, compact }) {
  entity ??= "";
  hide ??= [];
  compact = compact === "auto" ? undefined : (compact ?? undefined);
  if (typeof entity !== "string") throw new Error("entity takes one light, such as light.shelf.");
  const words = Object.keys(HIDEABLE);
  if (!Array.isArray(hide) || !hide.every((word) => words.includes(word))) {
    throw new Error(`hide takes a list of any of: ${words.join(", ")}.`);
  }
  if (compact !== undefined && typeof compact !== "boolean") {
    throw new Error("compact takes true, false, or auto for a compact card on phones only.");
  }
  return { entity, name: String(name ?? ""), hide, compact };
}

/** @param {Hass} hass */
export function stubConfig(hass) {
  const lights = Object.keys(hass.states).filter((id) => isPixelbridgeLight(hass, id));
  return { entity: lights.find((id) => hass.states[id]?.state === "on") ?? lights[0] ?? "" };
}

export function configForm() {
  const options = Object.entries(HIDEABLE).map(([value, { label }]) => ({ value, label }));
  const filter = { integration: "pixelbridge", domain: "light" };
  return {
    schema: [
      { name: "entity", required: true, selector: { entity: { filter } } },
      { name: "name", selector: { text: {} } },
      {
        name: "compact",
        default: "auto",
        selector: { select: { mode: "list", options: COMPACT } },
      },
      { name: "hide", selector: { select: { multiple: true, mode: "list", options } } },
    ],
    computeLabel: (/** @type {{name: string}} */ field) => LABELS[field.name],
    assertConfig: checkConfig,
  };
}

/**
 * @param {Config} config
 * @param {View["form"]} form
 */
export function masonryRows({ hide }, form) {
  if (form === "folded") return FOLDED_ROWS;
  return Object.entries(HIDEABLE)
    .filter(([word]) => !hide.includes(word))
    .reduce((sum, [, { rows }]) => sum + rows, HEADER_AND_STRIP_ROWS);
}
