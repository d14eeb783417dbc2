/** The sliders for hue, saturation, white and the white die. They are there while the colour shows. */

import { MIXED, oneColorOf, shared } from "./looks.js";

/**
 * @import { Action, Look, View } from "./types.js"
 * @import { SliderModel } from "./widgets.js"
 * @typedef {[hue: number, saturation: number]} Hs
 */

/**
 * The colour on its way to the light, and the one before. A light keeps only red, green and blue,
 * from which a pale colour's hue comes back changed, and white's not at all.
 * @type {Hs[]}
 */
let picked = [];

/** @type {(view: View) => SliderModel | undefined} */
export function hue(view) {
  const [degrees, percent] = colorOf(view);
  // The paler a colour, the more degrees lie between two that the light can tell apart. One part
  // is asked, since the parts differ for a moment as a command reaches them.
  const stride = Math.ceil(48 / (Math.round(view.showing[0]?.hs[1] ?? 0) || 100));
  return colorSlider(view, {
    value: percent ? degrees : undefined,
    start: degrees,
    next: (from, way) => (from + way * stride + 360) % 360,
    min: 0,
    max: 359,
    format: (value) => `${value}°`,
    note: oneColorOf(view.showing) ? undefined : "Mixed",
    // White has no hue, so a hue picked from there comes at full strength.
    colorFor: (value) => pick([value, percent || 100]),
  });
}

/** @type {(view: View) => SliderModel | undefined} */
export function saturation(view) {
  const [degrees, percent] = colorOf(view);
  return colorSlider(view, {
    value: percent,
    start: view.showing[0]?.hs[1],
    min: 0,
    max: 100,
    format: (value) => `${value}%`,
    colorFor: (value) => pick([degrees, value]),
  });
}

/** @type {(view: View) => SliderModel | undefined} */
export function white(view) {
  const attributes = view.light?.attributes;
  if (!attributes?.supported_color_modes?.includes("color_temp")) return undefined;
  return colorSlider(view, {
    value: oneColorOf(view.showing)?.kelvin ?? undefined,
    start: 4000,
    min: attributes.min_color_temp_kelvin,
    max: attributes.max_color_temp_kelvin,
    step: 100,
    format: (kelvin) => `${kelvin} K`,
    colorFor: (kelvin) => ({ color_temp_kelvin: kelvin }),
  });
}

/** @type {(view: View) => SliderModel | undefined} */
export function whiteDie(view) {
  if (!view.light?.attributes.supported_color_modes?.includes("rgbw")) return undefined;
  const look = oneColorOf(view.showing);
  const [red, green, blue, die] = (look ?? view.showing[0])?.dies ?? [];
  return colorSlider(view, {
    value: look && die,
    start: die,
    note: look && !look.rgbw ? "Auto" : undefined,
    min: 0,
    max: 255,
    format: String,
    colorFor: (level) => ({ rgbw_color: [red, green, blue, level] }),
  });
}

/**
 * @param {View} view
 * @returns {[hue: number, saturation: number | undefined]} No saturation while white or mixed.
 */
export function colorOf({ showing }) {
  const look = oneColorOf(showing);
  if (!look) return [0, undefined];
  if (look.kelvin !== null) return [Math.round(look.hs[0]), undefined];
  const [degrees, percent] = picked.find((each) => gives(each, look)) ?? look.hs;
  return [Math.round(degrees) % 360, Math.round(percent)];
}

/**
 * @param {View} view
 * @param {Omit<SliderModel, "action"> & {colorFor: (value: number) => object}} slider
 * @returns {SliderModel | undefined}
 */
function colorSlider({ light, showing, streaming }, { colorFor, ...slider }) {
  if (!light || streaming || !showing.some((part) => part.uses_color)) return undefined;
  // Sent with the running effect, a colour tints it. Effects that differ give way to it.
  const running = shared(showing, (part) => part.effect);
  const effect = running === MIXED ? "off" : running;
  /** @type {(value: number) => Action} */
  const action = (value) => ({
    entity: light,
    service: "turn_on",
    data: { ...colorFor(value), effect },
  });
  return { ...slider, action };
}

/** @param {Hs} color */
function pick(color) {
  picked = [color, ...picked.slice(0, 1)];
  return { hs_color: color };
}

/**
 * @param {Hs} color
 * @param {Look} look
 */
function gives([degrees, percent], look) {
  return look.color.every((level, channel) => {
    const turn = (5 - 2 * channel + degrees / 60) % 6;
    const lack = Math.max(0, Math.min(turn, 4 - turn, 1));
    return Math.abs(255 * (1 - (percent / 100) * lack) - level) <= 1;
  });
}
