/** The dark panel with the live pixels, and the segments' marks beneath them. */

import { create } from "./dom.js";
import { createMarks } from "./marks.js";
import { paintGlow, paintLeds } from "./paint.js";
import { picturesOf } from "./picture.js";

/** @import { Layout, Perform, View } from "./types.js" */

/** @param {Perform} perform */
export function createStage(perform) {
  const wash = create("canvas", { class: "wash" });
  const halo = create("canvas", { class: "halo" });
  const leds = create("canvas", { class: "leds" });
  const marks = createMarks(perform);
  const strip = create("div", { class: "strip", role: "img" }, wash, halo, leds, marks.outlines);
  const element = create("div", { class: "stage" }, strip, marks.element);
  /** @type {Layout | null} */
  let layout = null;
  let pictureOf = picturesOf(layout);
  let picture = pictureOf(null);

  function draw() {
    paintLeds(leds, picture, Boolean(layout?.grid));
    paintGlow([wash, halo], picture);
  }
  new ResizeObserver(draw).observe(leds);

  /** @param {View} view */
  function showPreview(view) {
    if (view.layout !== layout) pictureOf = picturesOf((layout = view.layout));
    picture = pictureOf(view.preview);
    draw();
  }

  return {
    element,
    showPreview,
    /** @param {View} view */
    update(view) {
      const grid = view.layout?.grid;
      const size = grid ? `${grid.width} × ${grid.height}` : (view.layout?.length ?? 0);
      element.hidden = !view.light;
      element.classList.toggle("grid", Boolean(grid));
      strip.style.setProperty("--ratio", String(grid ? grid.width / grid.height : 1));
      strip.setAttribute("aria-label", `Live view of ${size} pixel${size === 1 ? "" : "s"}`);
      marks.update(view);
    },
  };
}
