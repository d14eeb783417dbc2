/** A mark for each segment, which switches it, and the outline of its pixels. */

import { create, setEnabled, setText, showMoreInfo } from "./dom.js";
import { nameOf } from "./view.js";

/** @import { Layout, Look, Perform, Segment, View } from "./types.js" */

/** In CSS pixels: what a mark needs beside its name, and for a finger. */
const MARK_WIDTH = { besideName: 22, least: 60 };
const HOLD_MS = 500;
/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** @param {Perform} perform */
export function createMarks(perform) {
  const outlines = create("div", { class: "outlines" });
  const element = create("div", { class: "segments", role: "group", "aria-label": "Segments" });
  /** @type {ReturnType<typeof createMark>[]} */
  let marks = [];
  /** @type {Layout | null} */
  let shown = null;
  moveFocusWithArrows(element);

  /** Unless each mark has room for its whole name beneath its pixels, all become a list. */
  function arrange() {
    const fits = marks.every(
      ({ name, outline }) =>
        outline.clientWidth >= Math.max(MARK_WIDTH.least, name.scrollWidth + MARK_WIDTH.besideName),
    );
    element.classList.toggle("listed", Boolean(shown?.grid) || !fits);
  }
  // A frame later, since the stage's size follows from the arrangement.
  const sizes = new ResizeObserver(() => requestAnimationFrame(arrange));

  return {
    element,
    outlines,
    /** @param {View} view */
    update(view) {
      const layout = view.light && !view.config.hide.includes("segments") ? view.layout : null;
      element.hidden = outlines.hidden = !layout?.segments.length;
      // Rebuilding the buttons would take the keyboard's focus away, and each new subscription
      // brings the same layout again.
      const isNew = placesIn(layout) !== placesIn(shown);
      if (isNew) {
        shown = layout;
        marks = layout ? inOrder(layout).map((each) => createMark(each, layout, perform)) : [];
        marks.forEach(({ button }, index) => (button.tabIndex = index === 0 ? 0 : -1));
        element.replaceChildren(...marks.map((mark) => mark.button));
        outlines.replaceChildren(...marks.map((mark) => mark.outline));
        sizes.disconnect();
        for (const each of [outlines, ...marks.map((mark) => mark.name)]) sizes.observe(each);
      }
      for (const mark of marks) mark.update(view);
      if (isNew) arrange();
    },
  };
}

/** @param {Layout | null} layout */
function placesIn(layout) {
  const { length, grid, segments } = layout ?? {};
  return JSON.stringify([length, grid?.width, grid?.height, segments]);
}

/** @param {Layout} layout */
function inOrder({ segments }) {
  return [...segments].sort(
    (a, b) => (a.y ?? 0) - (b.y ?? 0) || (a.x ?? a.start) - (b.x ?? b.start),
  );
}

/**
 * @param {Segment} segment
 * @param {Layout} layout
 * @param {Perform} perform
 */
function createMark(segment, { length, grid }, perform) {
  const { entity_id: entityId, start } = segment;
  const { x = start, y = 0, width = segment.length, height = 1 } = segment;
  const pixels = grid
    ? `${width} × ${height} pixels at ${x}, ${y}`
    : `pixels ${start} to ${start + segment.length - 1}`;
  const name = create("span", {});
  const button = create("button", {}, create("i"), name);
  const outline = create("div");
  const [across, down] = [grid?.width ?? length, grid?.height ?? 1];
  const place = { x: x / across, y: y / down, width: width / across, height: height / down };
  for (const [side, share] of Object.entries(place)) {
    for (const each of [button, outline]) each.style.setProperty(`--${side}`, `${100 * share}%`);
  }
  button.onpointerenter = button.onfocus = () => outline.classList.add("pointed");
  button.onpointerleave = button.onblur = () => outline.classList.remove("pointed");
  const wasHeld = onHold(button, () => showMoreInfo(button, entityId));

  return {
    button,
    name,
    outline,
    /** @param {View} view */
    update({ hass, light, available, parts }) {
      const entity = hass.states[entityId];
      const fullName = entity ? nameOf(entity) : entityId;
      const prefix = light ? `${nameOf(light)} ` : "";
      setText(name, fullName.startsWith(prefix) ? fullName.slice(prefix.length) : fullName);
      const label = `${name.textContent}, ${pixels}`;
      button.title = `${label}. Hold or right-click for its own controls.`;
      button.setAttribute("aria-label", label);
      button.setAttribute("aria-pressed", String(available && entity?.state === "on"));
      button.style.setProperty("--dot", dotOf(parts.find((part) => part.entity_id === entityId)));
      setEnabled(button, available);
      button.onclick = (event) => {
        if (event.shiftKey) showMoreInfo(button, entityId);
        else if (entity && !wasHeld(event)) perform(() => ({ entity, service: "toggle" }));
      };
    },
  };
}

/** @param {Look | undefined} look */
function dotOf(look) {
  return look?.uses_color ? `rgb(${look.color.join(" ")})` : "var(--many-colors)";
}

/**
 * Calls back for a long press, a right click or the menu key. Safari on a phone has only the first.
 * @param {HTMLElement} button
 * @param {() => void} callback
 * @returns {(click: MouseEvent) => boolean} Whether a click is only the end of a long press.
 */
function onHold(button, callback) {
  let timer = 0;
  let held = false;
  function hold() {
    clearTimeout(timer);
    held = true;
    callback();
  }
  button.addEventListener("pointerdown", () => {
    held = false;
    timer = setTimeout(hold, HOLD_MS);
  });
  for (const type of ["pointerup", "pointercancel", "pointerleave"]) {
    button.addEventListener(type, () => clearTimeout(timer));
  }
  button.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    hold();
  });
  return (click) => held && click.detail > 0;
}

/**
 * Makes the marks one stop for the Tab key, however many there are.
 * @param {HTMLElement} group
 */
function moveFocusWithArrows(group) {
  const buttons = () => [...group.querySelectorAll("button")];
  group.addEventListener("focusin", ({ target }) => {
    for (const button of buttons()) button.tabIndex = button === target ? 0 : -1;
  });
  group.addEventListener("keydown", (event) => {
    const step = ARROWS[event.key];
    if (!step) return;
    event.preventDefault();
    const all = buttons();
    const next = all.at((all.findIndex((button) => button === event.target) + step) % all.length);
    next?.focus();
    next?.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
}
