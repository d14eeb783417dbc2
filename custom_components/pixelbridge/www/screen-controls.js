/** The controls that only a matrix has. */

import { shared } from "./looks.js";
import { settingOf } from "./settings.js";

/**
 * @import { View } from "./types.js"
 * @import { FieldModel, MenuModel } from "./widgets.js"
 */

/** The intensity from which the clock counts to 24. */
const FULL_DAY = 128;

/** @type {(view: View) => FieldModel | undefined} */
export function text({ light, showing, streaming }) {
  if (!light?.attributes.effect_list?.includes("text") || streaming) return undefined;
  const texts = new Set(showing.filter((part) => part.effect === "text").map((part) => part.text));
  return {
    value: texts.size === 1 ? ([...texts][0] ?? "") : "",
    placeholder: texts.size > 1 ? "Mixed" : "Type, then press Enter",
    action: (typed) => ({
      entity: light,
      domain: "pixelbridge",
      service: "show_text",
      data: { text: typed },
    }),
  };
}

/** @type {(view: View) => MenuModel | undefined} */
export function hours(view) {
  const { showing, streaming } = view;
  const setting = settingOf(view, "intensity");
  // Beside another effect, the slider for intensity sets both.
  if (!setting || streaming || shared(showing, (part) => part.effect) !== "clock") return undefined;
  return {
    value: shared(showing, ({ intensity }) => String(intensity < FULL_DAY ? 0 : FULL_DAY)) ?? "",
    names: ["0", String(FULL_DAY)],
    titleOf: (name) => (name === "0" ? "12 hours" : "24 hours"),
    action: (name) => setting.action(Number(name)),
  };
}
