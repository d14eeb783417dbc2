/** Sliders, menus and fields, on the browser's own inputs, which keyboards and screen readers know. */

import { ACTION_GAP_MS } from "./actions.js";
import { bind } from "./binding.js";
import { create, icon, setEnabled, setText } from "./dom.js";
import { MIXED } from "./looks.js";

/**
 * @import { Action, Part, Perform, View } from "./types.js"
 *
 * @typedef {object} SliderModel
 * @property {number | undefined} value Undefined while the light has none.
 * @property {number} [start] Where the knob waits for the keys while there is no value.
 * @property {(from: number, way: number) => number} [next] Where an arrow leads, if not a step on.
 * @property {string} [note] Read out in place of the light's value, where its parts differ.
 * @property {number} min
 * @property {number} max
 * @property {number} [step]
 * @property {(value: number) => string} format
 * @property {(value: number) => Action} action
 *
 * @typedef {object} MenuModel
 * @property {string} value
 * @property {string[]} names The first stays on top, and the rest are sorted by their titles.
 * @property {(name: string) => string} titleOf
 * @property {(value: string) => Action} action
 *
 * @typedef {object} FieldModel
 * @property {string} value
 * @property {string} placeholder
 * @property {(value: string) => Action} action
 */

/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/**
 * @param {string} label
 * @param {(view: View) => SliderModel | undefined} modelOf Undefined if the light lacks it.
 * @param {string} look Its class in the style sheet.
 * @returns {(perform: Perform) => Part}
 */
export function slider(label, modelOf, look = "") {
  return (perform) => {
    const input = create("input", { type: "range", "aria-label": label });
    const reading = create("span", { class: "reading" });
    const line = create("div", { class: "line", "aria-hidden": "true" });
    line.append(create("span", { class: "caption" }, label), reading);
    const element = create("div", { class: `slider ${look}` }, line, input);
    jumpOnTap(input);

    /**
     * @param {SliderModel} model
     * @param {number} [chosen]
     */
    function show(model, chosen) {
      const { min, max, step = 1, format } = model;
      const value = chosen ?? model.value;
      const note = chosen === undefined ? model.note : undefined;
      Object.assign(input, { min, max, step });
      input.onkeydown = (event) => {
        const way = ARROWS[event.key];
        if (!way || !model.next) return;
        event.preventDefault();
        moveTo(input, model.next(input.valueAsNumber, way));
      };
      input.valueAsNumber = value ?? model.start ?? min;
      const share = max > min ? (input.valueAsNumber - min) / (max - min) : 0;
      element.style.setProperty("--share", String(share));
      element.classList.toggle("unset", value === undefined);
      setText(reading, note ?? (value === undefined ? "" : format(value)));
      input.setAttribute("aria-valuetext", reading.textContent || "Not set");
    }
    const read = () => input.valueAsNumber;
    return bind(element, input, { modelOf, show, read, perform: gliding(perform) });
  };
}

/**
 * Has a light fade from each step of a drag until the next, whatever its own transition is.
 * @param {Perform} perform
 * @returns {Perform}
 */
function gliding(perform) {
  return (actionOf) =>
    perform(() => {
      const action = actionOf();
      if (action?.service !== "turn_on") return action;
      return { ...action, data: { ...action.data, transition: ACTION_GAP_MS / 1000 } };
    });
}

/**
 * @param {string} label
 * @param {(view: View) => MenuModel | undefined} modelOf Undefined if the light lacks it.
 * @returns {(perform: Perform) => Part}
 */
export function menu(label, modelOf) {
  return (perform) => {
    const select = create("select", { "aria-label": label });
    const caption = create("span", { class: "caption", "aria-hidden": "true" }, label);
    const element = create("div", { class: "menu" }, select, caption, icon("menu-down"));
    let shownTitles = "";
    // Home Assistant takes letters for its shortcuts, and spares only its own menus.
    select.onkeydown = (event) => {
      if (event.key.length === 1 && !event.ctrlKey && !event.metaKey) event.stopPropagation();
    };
    /** @type {Set<string>} The keys pass over these, or they would stop before each for good. */
    const refused = new Set();
    select.onblur = () => refused.clear();
    /** @type {(name: string) => void} */
    const onRefusal = (name) => void (select.matches(":focus") && refused.add(name));

    /** @type {(model: MenuModel, chosen?: string) => void} */
    function show({ names, titleOf, value }, chosen = value) {
      /** @type {(name: string) => HTMLOptionElement} */
      const optionOf = (name) => new Option(name === MIXED ? "Mixed" : titleOf(name), name);
      const unlisted = names.includes(value) ? [] : [value];
      const titles = String([...unlisted, ...names].map(titleOf));
      if (shownTitles !== titles) {
        shownTitles = titles;
        const rest = names.slice(1).map(optionOf);
        rest.sort((a, b) => a.text.localeCompare(b.text));
        select.replaceChildren(...[...unlisted, ...names.slice(0, 1)].map(optionOf), ...rest);
      }
      for (const option of select.options) {
        option.disabled = refused.has(option.value) || unlisted.includes(option.value);
      }
      if (select.value !== chosen) select.value = chosen;
    }
    return bind(element, select, { modelOf, show, read: () => select.value, perform, onRefusal });
  };
}

/**
 * Enter sends what was typed. Until then the light's changes leave it alone. Escape drops it, and
 * so does leaving the field, unless it was refused.
 * @param {string} label
 * @param {(view: View) => FieldModel | undefined} modelOf Undefined if the light lacks it.
 * @returns {(perform: Perform) => Part}
 */
export function field(label, modelOf) {
  return (perform) => {
    const input = create("input", { type: "text", enterkeyhint: "send", "aria-label": label });
    const caption = create("span", { class: "caption", "aria-hidden": "true" }, label);
    const element = create("form", { class: "menu" }, input, caption);
    /** @type {FieldModel | undefined} */
    let model;
    let isDraft = false;
    let isSubmitted = false;

    function followLight() {
      isDraft = isSubmitted = false;
      input.ariaInvalid = null;
      // The input would drop a line break, and join the words on either side.
      const value = model?.value.replaceAll("\n", " ") ?? "";
      if (input.value !== value) input.value = value;
    }
    input.oninput = () => (isDraft = true);
    input.onblur = () => void ((isSubmitted && input.value) || followLight());
    input.onkeydown = ({ key }) => void (key === "Escape" && followLight());
    element.onsubmit = async (event) => {
      event.preventDefault();
      const sent = input.value;
      if (!sent.trim()) return;
      isDraft = isSubmitted = true;
      const taken = await perform(() => model?.action(sent));
      if (input.value !== sent) isSubmitted = !taken;
      else if (taken) followLight();
      else input.ariaInvalid = "true";
    };
    return {
      element,
      update(view) {
        model = modelOf(view);
        element.hidden = !model;
        setEnabled(input, view.available);
        input.placeholder = model?.placeholder ?? "";
        if (!isDraft) followLight();
      },
    };
  };
}

/**
 * Browsers ignore some taps: Safari on a phone those beside the knob, and all of them one on the
 * place where the hidden knob of an unset slider waits.
 * @param {HTMLInputElement} input
 */
function jumpOnTap(input) {
  let moved = false;
  input.addEventListener("pointerdown", () => (moved = false));
  input.addEventListener("input", () => (moved = true));
  input.addEventListener("click", ({ clientX, detail: clicks }) => {
    if (moved || clicks === 0) return;
    const { left, width } = input.getBoundingClientRect();
    const knob = parseFloat(getComputedStyle(input).getPropertyValue("--knob-size"));
    const share = (clientX - left - knob / 2) / (width - knob);
    moveTo(input, Number(input.min) + share * (Number(input.max) - Number(input.min)));
  });
}

/** @type {(input: HTMLInputElement, value: number) => void} */
function moveTo(input, value) {
  input.valueAsNumber = value;
  for (const type of ["input", "change"]) input.dispatchEvent(new Event(type));
}
