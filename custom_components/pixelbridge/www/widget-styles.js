/** Sliders and menus. A browser drops a whole rule that names another browser's thumb. */

/** @type {(input: string, rules: string) => string} */
const thumb = (input, rules) => `
  ${input}::-webkit-slider-thumb { appearance: none; box-sizing: border-box; ${rules} }
  ${input}::-moz-range-thumb { box-sizing: border-box; ${rules} }
`;

export const WIDGET_STYLES = `
  .controls { display: flex; flex-direction: column; gap: 8px; margin-top: 14px; }
  .row { display: flex; flex-wrap: wrap; gap: 8px 14px; }
  .row > * { position: relative; flex: 1 1 84px; min-width: 0; }
  .compact .controls { margin-top: 6px; }
  .first { display: flex; align-items: center; gap: 8px; }
  .first > .slider { position: relative; flex: 1; min-width: 0; }
  .compact .first .line { display: none; }
  .more {
    display: grid; place-items: center; width: 42px; height: 36px; border-radius: var(--radius);
    background: var(--well); color: var(--secondary-text-color);
  }
  [hidden] + .more { flex: 1; margin-top: 4px; }
  .more[aria-expanded="true"] ha-icon { rotate: 180deg; }
  /* The values that Power will bring back. */
  .off .slider::before { opacity: 0.4; }
  :is(.slider, .menu):has([aria-disabled]) { opacity: 0.45; filter: grayscale(1); }
  input, select { display: block; width: 100%; margin: 0; appearance: none; cursor: pointer; }

  .slider {
    --height: 30px;
    --thickness: 6px;
    --knob-size: 18px;
    --tint: var(--primary-color);
    --knob: var(--tint);
    --edge: calc(var(--knob-size) / 2 + var(--share) * (100% - var(--knob-size)));
    --groove: color-mix(in srgb, var(--tint) 20%, transparent);
    --track: linear-gradient(to right, var(--tint) var(--edge), var(--groove) 0);
  }
  .slider .line { color: var(--secondary-text-color); font-size: 12px; line-height: 16px; }
  .slider .reading { color: var(--primary-text-color); font-weight: 500; }
  .slider::before {
    content: ""; position: absolute; inset: auto 0 calc((var(--height) - var(--thickness)) / 2);
    height: var(--thickness); border-radius: var(--radius); background: var(--track);
  }
  input {
    position: relative; height: var(--height); border-radius: var(--radius); direction: ltr;
    background: none; touch-action: pan-y;
  }
  input:focus-visible { outline-offset: -2px; }
  ${thumb(
    "input",
    `width: var(--knob-size); height: var(--knob-size); border: 3px solid #fff; border-radius: 50%;
     background: var(--knob); box-shadow: 0 1px 4px #00000059;`,
  )}
  .unset { --edge: 0%; }
  ${thumb(".unset input:not(:focus-visible)", "opacity: 0;")}
  .red { --tint: #f4513f; }
  .green { --tint: #3cb454; }
  .blue { --tint: #3d86f5; }

  .brightness {
    --height: 46px;
    --thickness: 36px;
    --knob-size: 20px;
    --tint: var(--accent);
    --end: calc(var(--knob-size) + var(--share) * (100% - var(--knob-size)));
    --track: linear-gradient(to right, var(--tint) var(--end), var(--groove) 0);
  }
  .brightness.unset { --end: 0%; }
  ${thumb(
    ".brightness input",
    `height: 34px; border: 8px solid transparent; border-radius: 10px;
     background: #fff padding-box; box-shadow: none;`,
  )}

  .hue, .saturation, .white { --thickness: 12px; --knob-size: 22px; }
  .hue::before, .saturation::before, .white::before { box-shadow: inset 0 0 0 1px #00000014; }
  .hue {
    --track: linear-gradient(to right, #f44, #fe4, #4e5, #4ef, #45f, #e4f, #f44);
    --knob: hsl(calc(var(--share) * 359) 100% 58%);
  }
  .saturation {
    --track: linear-gradient(to right, #fff, hsl(var(--hue) 100% 58%));
    --knob: hsl(var(--hue) 100% calc(100% - var(--share) * 42%));
  }
  .white {
    --track: linear-gradient(to right, #ff8a2a, #ffc489 25%, #fff6ee 58%, #bcd3ff);
    --knob: color-mix(in srgb, #cfe0ff calc(var(--share) * 100%), #ffa040);
  }

  .row:has(.menu) { margin-bottom: 4px; }
  .menu select, .menu input {
    height: 50px; padding-block: 16px 0; padding-inline: 12px 32px; border: 0;
    border-radius: var(--radius); background: var(--well); color: inherit; font: inherit;
    font-weight: 500; text-overflow: ellipsis;
  }
  .menu input { box-sizing: border-box; padding-inline-end: 12px; direction: inherit; cursor: text; }
  .menu [aria-invalid] { box-shadow: inset 0 0 0 1px var(--error-color, #db4437); }
  .menu input::placeholder { color: var(--secondary-text-color); font-weight: 400; }
  .menu option { background: var(--card-background-color); color: var(--primary-text-color); }
  .menu .caption, .menu ha-icon {
    position: absolute; color: var(--secondary-text-color); pointer-events: none;
  }
  .menu .caption { top: 5px; inset-inline-start: 12px; font-size: 11px; }
  .menu ha-icon { top: 13px; inset-inline-end: 6px; }
`;
