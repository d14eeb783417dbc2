/** Picks what the card shows out of Home Assistant's state. */

import { showingOf } from "./looks.js";

/** @import { Config, Entity, Feed, Hass, View } from "./types.js" */

/**
 * @param {Hass} hass
 * @param {string} entityId
 */
export function isPixelbridgeLight(hass, entityId) {
  return entityId.startsWith("light.") && hass.entities[entityId]?.platform === "pixelbridge";
}

/** @type {(hass: Hass, config: Config, form: View["form"], feed: Feed) => View} */
export function viewOf(hass, config, form, { layout, parts, preview }) {
  const light = isPixelbridgeLight(hass, config.entity) ? hass.states[config.entity] : undefined;
  /** @type {View["sibling"]} */
  const sibling = (role) => light && hass.states[layout?.entities[role] ?? ""];
  const available = hass.connected && (light?.state === "on" || light?.state === "off");
  return {
    ...{ hass, config, form, layout, parts, light, sibling, available },
    preview: available ? preview : null,
    streaming: light?.state === "on" && sibling("streaming")?.state === "on",
    showing: showingOf(parts),
  };
}

/**
 * All that a view depends on, but for the preview. Home Assistant hands over every change in the
 * house, and keeps the objects that did not change.
 * @param {View} view
 */
export function sourcesOf({ hass, config, light, layout, parts, form }) {
  const related = [
    ...Object.values(layout?.entities ?? {}),
    ...(layout?.segments ?? []).map((segment) => segment.entity_id),
  ].map((entityId) => hass.states[entityId]);
  const house = [hass.connected, hass.config, hass.localize, hass.formatEntityAttributeValue];
  return [config, light, layout, parts, form, ...house, ...related];
}

/** @param {Entity} entity */
export function nameOf(entity) {
  return entity.attributes.friendly_name ?? entity.entity_id;
}

/**
 * @param {Hass} hass
 * @param {Entity} light
 * @param {string} effect
 */
export function effectTitle(hass, light, effect) {
  return effect === "off"
    ? "None"
    : asTitle(hass.formatEntityAttributeValue(light, "effect", effect));
}

/**
 * @param {Hass} hass
 * @param {string} palette
 */
export function paletteTitle(hass, palette) {
  const key = `component.pixelbridge.entity.select.palette.state.${palette}`;
  return hass.localize(key) || asTitle(palette);
}

/**
 * For names without a translation, such as the user's own palettes.
 * @param {string} name
 */
function asTitle(name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}
