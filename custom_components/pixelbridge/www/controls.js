/** Which controls there are, what each shows and which action it calls. */

import { colorOf, hue, saturation, white, whiteDie } from "./color-controls.js";
import { create, icon } from "./dom.js";
import { brightnessPercent, effectOf, meanOf, rangeOf, shared } from "./looks.js";
import { hours, text } from "./screen-controls.js";
import { settingOf } from "./settings.js";
import { effectTitle, paletteTitle } from "./view.js";
import { field, menu, slider } from "./widgets.js";

/**
 * @import { Look, Part, Perform, View } from "./types.js"
 * @import { MenuModel, SliderModel } from "./widgets.js"
 */

/** @type {Record<"palette" | "speed" | "intensity", (look: Look) => boolean>} */
const MATTERS = {
  palette: (look) => look.effect !== "image",
  speed: (look) => look.uses_speed,
  intensity: (look) => !["text", "clock", "image"].includes(look.effect),
};

/** Each row has the word that hides it. No control brings or takes away a row above itself. */
const ROWS = /** @type {const} */ ([
  ["text", field("Text", text)],
  ["effect", menu("Effect", effect), menu("Palette", palette)],
  ["color", slider("Color", hue, "hue")],
  ["color", slider("Saturation", saturation, "saturation"), slider("White", white, "white")],
  ["color", slider("White die", whiteDie)],
  ["effect", menu("Hours", hours)],
  ["effect", slider("Speed", tuning("speed")), slider("Intensity", tuning("intensity"))],
  [
    "gain",
    slider("Gain", gain("gain", 0)),
    slider("Red gain", gain("gain_red", 0), "red"),
    slider("Green gain", gain("gain_green", 1), "green"),
    slider("Blue gain", gain("gain_blue", 2), "blue"),
  ],
]);

/**
 * @param {Perform} perform
 * @param {() => void} onFold Called when the user opens or closes the compact form.
 * @returns {Part}
 */
export function createControls(perform, onFold) {
  const dimmer = slider("Brightness", brightness, "brightness")(perform);
  const label = { "aria-label": "More controls", title: "More controls" };
  const more = create("button", { class: "more", ...label }, icon("chevron-down"));
  more.onclick = onFold;
  const first = create("div", { class: "first" }, dimmer.element, more);
  const rows = ROWS.map(([word, ...makers]) => {
    const parts = makers.map((make) => make(perform));
    return { word, parts, row: create("div", { class: "row" }, ...parts.map((p) => p.element)) };
  });
  const element = create("div", { class: "controls" }, first, ...rows.map(({ row }) => row));
  return {
    element,
    update(view) {
      const { hide } = view.config;
      element.style.setProperty("--hue", String(colorOf(view)[0]));
      dimmer.update(view);
      let foldable = !hide.includes("current");
      for (const { word, parts, row } of rows) {
        for (const part of parts) part.update(view);
        const wanted = !hide.includes(word) && parts.some((part) => !part.element.hidden);
        row.hidden = !wanted || view.form === "folded";
        foldable ||= wanted;
      }
      more.hidden = !view.light || !foldable || view.form === "full";
      more.setAttribute("aria-expanded", String(view.form !== "folded"));
      first.hidden = dimmer.element.hidden && more.hidden;
      element.hidden = first.hidden && rows.every(({ row }) => row.hidden);
    },
  };
}

/** @type {(view: View) => SliderModel | undefined} */
function brightness({ config, light, showing }) {
  if (!light || config.hide.includes("brightness")) return undefined;
  return {
    ...levelOf(showing.map(brightnessPercent), "%"),
    min: 1,
    max: 100,
    action: (percent) => ({ entity: light, service: "turn_on", data: { brightness_pct: percent } }),
  };
}

/** @type {(view: View) => MenuModel | undefined} */
function effect({ hass, light, showing, streaming }) {
  /** @type {string[] | undefined} */
  const names = light?.attributes.effect_list;
  if (!light || !names || streaming) return undefined;
  return {
    value: shared(showing, effectOf) ?? "off",
    names,
    titleOf: (name) => effectTitle(hass, light, name),
    action: (name) => ({ entity: light, service: "turn_on", data: { effect: name } }),
  };
}

/** @type {(view: View) => MenuModel | undefined} */
function palette(view) {
  const setting = settingOf(view, "palette");
  const value = shared(tunedBy("palette", view), (part) => part.palette);
  if (!setting || !value) return undefined;
  return {
    value,
    names: setting.names ?? [],
    titleOf: (name) => paletteTitle(view.hass, name),
    action: setting.action,
  };
}

/** @type {(role: "speed" | "intensity") => (view: View) => SliderModel | undefined} */
function tuning(role) {
  return (view) => {
    const levels = tunedBy(role, view).map((part) => part[role]);
    return levels.length > 0 ? number(view, role, levels) : undefined;
  };
}

/** @type {(role: string, channel: number) => (view: View) => SliderModel | undefined} */
function gain(role, channel) {
  return (view) => {
    const levels = view.parts.flatMap((part) => part.gain?.[channel] ?? []);
    return number(view, role, levels);
  };
}

/** @type {(view: View, role: string, levels: number[]) => SliderModel | undefined} */
function number(view, role, levels) {
  const setting = settingOf(view, role);
  return setting && { min: 0, max: 0, ...setting, ...levelOf(levels, "") };
}

/**
 * For parts that differ, the knob is at their mean, and the reading gives their range.
 * @param {number[]} levels
 * @param {string} unit
 */
function levelOf(levels, unit) {
  return {
    value: meanOf(levels),
    note: new Set(levels).size > 1 ? rangeOf(levels, unit) : undefined,
    format: (/** @type {number} */ level) => `${level}${unit}`,
  };
}

/** @type {(setting: keyof MATTERS, view: View) => Look[]} */
function tunedBy(setting, { showing, streaming }) {
  return streaming ? [] : showing.filter((part) => part.effect !== "off" && MATTERS[setting](part));
}
