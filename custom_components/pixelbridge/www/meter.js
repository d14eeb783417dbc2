/** The strip's estimated current, against its budget if it has one. */

import { create, icon, setText } from "./dom.js";

/** @import { View } from "./types.js" */

export function createMeter() {
  const caption = create("span", { id: "current" });
  const tag = create("span", { class: "tag" });
  const reading = create("span", { class: "reading" });
  const bar = create("div", { class: "bar", role: "meter", "aria-labelledby": "current" });
  const line = create("div", { class: "line" }, icon("flash"), caption, tag, reading);
  const element = create("div", { class: "meter" }, line, bar);

  return {
    element,
    /** @param {View} view */
    update({ hass, config, light, layout, form, preview, sibling }) {
      // The sensor lags by seconds, but an older bridge's previews do not tell.
      const limiting = preview?.limited ?? sibling("limiter")?.state === "on";
      const unwanted = config.hide.includes("current") || (form === "folded" && !limiting);
      element.hidden = !light || !layout || unwanted;
      element.classList.toggle("limiting", limiting);
      setText(caption, layout?.is_segment ? "Whole strip, estimated" : "Estimated current");
      setText(tag, limiting ? "Limiting" : "Relay open");
      tag.hidden = !limiting && sibling("relay")?.state !== "off";

      const budget = layout?.max_current_ma;
      const { language } = hass.locale;
      const present = preview ? formatCurrent(preview.current_ma, language) : "–";
      setText(reading, budget ? `${present} of ${formatCurrent(budget, language)}` : present);
      bar.hidden = !budget;
      if (!budget) return;
      const percent = Math.min(100, (100 * (preview?.current_ma ?? 0)) / budget);
      bar.style.setProperty("--fill", `${percent}%`);
      bar.setAttribute("aria-valuenow", percent.toFixed());
      bar.setAttribute("aria-valuetext", reading.textContent);
    },
  };
}

/**
 * @param {number} milliamps
 * @param {string} language
 */
function formatCurrent(milliamps, language) {
  const [value, unit, digits] =
    milliamps >= 999.5 ? [milliamps / 1000, "A", 2] : [milliamps, "mA", milliamps < 10 ? 1 : 0];
  const fixed = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return `${value.toLocaleString(language, fixed)} ${unit}`;
}
