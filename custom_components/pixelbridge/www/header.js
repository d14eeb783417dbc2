/** The light's name and state, with its sleep and power switches. */

import { create, icon, setEnabled, setText, showMoreInfo } from "./dom.js";
import { brightnessPercent, effectOf, MIXED, oneColorOf, rangeOf, shared } from "./looks.js";
import { effectTitle, nameOf } from "./view.js";

/** @import { Entity, Part, Perform, View } from "./types.js" */

/**
 * @param {Perform} perform
 * @returns {Part}
 */
export function createHeader(perform) {
  const name = create("span", { class: "name", id: "name" });
  const summary = create("span", { class: "summary" });
  const lightIcon = create("ha-icon");
  const badge = create("span", { class: "badge", "aria-hidden": "true" }, lightIcon);
  const title = create("button", { class: "title", "aria-haspopup": "dialog" });
  title.append(badge, create("span", { class: "words" }, name, summary));
  const sleep = createSwitch("Sleep", "sleep", perform);
  const power = createSwitch("Power", "power", perform);
  const switches = create("div", { class: "switches" }, sleep.element, power.element);

  return {
    element: create("div", { class: "header" }, title, switches),
    update(view) {
      const { config, light } = view;
      setText(name, config.name || (light ? nameOf(light) : "Pixelbridge"));
      name.classList.toggle("whole", Boolean(view.layout?.is_segment));
      setText(summary, summarise(view));
      lightIcon.setAttribute("icon", light?.attributes.icon ?? "mdi:led-strip-variant");
      title.disabled = !light;
      title.onclick = () => showMoreInfo(title, config.entity);
      sleep.show(config.hide.includes("sleep") ? undefined : view.sibling("sleep"), view.available);
      power.show(light, view.available);
    },
  };
}

/** @param {View} view */
function summarise(view) {
  const { light, available, parts, showing } = view;
  if (!light) return "No light";
  if (!available) return "Unavailable";
  const words = showing.length > 0 ? describe(view, light) : [];
  if (light.state === "off") {
    const rest = light.attributes.sleep_mode ? "Asleep" : "Off";
    return words.length > 0 ? `${rest} · returns at ${words.join(", ")}` : rest;
  }
  const segments = parts.filter((part) => part.entity_id);
  const lit = segments.filter((part) => part.on).length;
  const some = lit > 0 && lit < segments.length;
  return [some ? `${lit} of ${segments.length} on` : "On", ...words].join(" · ");
}

/**
 * @param {View} view
 * @param {Entity} light
 */
function describe({ hass, showing, streaming }, light) {
  const level = rangeOf(showing.map(brightnessPercent), "%");
  const effect = shared(showing, effectOf) ?? "off";
  if (streaming) return [level, "Stream"];
  if (effect === MIXED || (effect === "off" && !oneColorOf(showing))) return [level, "Mixed"];
  return effect === "off" ? [level] : [level, effectTitle(hass, light, effect)];
}

/**
 * @param {string} label
 * @param {string} symbol
 * @param {Perform} perform
 */
function createSwitch(label, symbol, perform) {
  const attributes = {
    class: `switch ${symbol}`,
    role: "switch",
    "aria-label": label,
    title: label,
  };
  const element = create("button", attributes, icon(symbol));
  return {
    element,
    /**
     * @param {Entity | undefined} entity
     * @param {boolean} available
     */
    show(entity, available) {
      element.hidden = !entity;
      setEnabled(element, available);
      element.setAttribute("aria-checked", String(available && entity?.state === "on"));
      element.onclick = () => perform(() => entity && { entity, service: "toggle" });
    },
  };
}
