/** Defines the card and lists it in the card picker. */

import { PixelbridgeCard } from "./card.js";
import { isPixelbridgeLight } from "./view.js";

/** @import { Hass } from "./types.js" */

const TAG = "pixelbridge-card";

// A page that stayed open through an upgrade may meet two versions.
if (!customElements.get(TAG)) {
  customElements.define(TAG, PixelbridgeCard);
  const page = /** @type {Window & {customCards?: object[]}} */ (window);
  (page.customCards ??= []).push({
    type: TAG,
    name: "Pixelbridge",
    description: "A strip's real pixels, live, with its color, effects and current.",
    preview: true,
    /** @type {(hass: Hass, entity: string) => object | null} */
    getEntitySuggestion: (hass, entity) =>
      isPixelbridgeLight(hass, entity) ? { config: { type: `custom:${TAG}`, entity } } : null,
  });
}
