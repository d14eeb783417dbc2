/** Turns a preview into rows of colours, in the light's shape. */

/**
 * @import { Grid, Layout, Preview } from "./types.js"
 *
 * @typedef {object} Picture
 * @property {number} columns
 * @property {number} rows
 * @property {(number[] | undefined)[]} colors Row by row. Undefined where there is no LED.
 */

/** As in the bridge's previews. */
const MOST_SAMPLES = { line: 300, grid: 4096 };
/** Below this level an LED still looks lit where a screen looks black, so it is drawn brighter. */
export const DIM = 128;

/**
 * @param {Layout | null} layout
 * @returns {(preview: Preview | null) => Picture} Without a preview, the LEDs are dark.
 */
export function picturesOf(layout) {
  const grid = layout?.grid;
  const dark = darkSize(layout);
  let leds = { size: "", present: /** @type {boolean[] | undefined} */ (undefined) };

  return (preview) => {
    const columns = preview ? (preview.width ?? preview.rgb.length / 6) : dark.columns;
    const rows = preview ? (preview.height ?? 1) : dark.rows;
    const size = `${columns} ${rows}`;
    if (leds.size !== size) leds = { size, present: grid && ledsOf(grid, columns, rows) };
    const colors = Array.from({ length: columns * rows }, (_, index) =>
      leds.present?.[index] === false
        ? undefined
        : onScreen(preview?.rgb.slice(6 * index, 6 * index + 6) ?? "0"),
    );
    return { columns, rows, colors };
  };
}

/** @param {Layout | null} layout */
function darkSize(layout) {
  if (!layout?.grid) return { columns: Math.min(layout?.length ?? 0, MOST_SAMPLES.line), rows: 1 };
  for (let factor = 1; ; factor += 1) {
    const columns = Math.ceil(layout.grid.width / factor);
    const rows = Math.ceil(layout.grid.height / factor);
    if (columns * rows <= MOST_SAMPLES.grid) return { columns, rows };
  }
}

/**
 * @param {Grid} grid
 * @param {number} columns
 * @param {number} rows
 * @returns {boolean[] | undefined} Whether any cell of each sample has an LED. Undefined if all do.
 */
function ledsOf({ width, height, holes }, columns, rows) {
  if (!holes) return undefined;
  const bits = atob(holes);
  const factor = Math.ceil(Math.max(width / columns, height / rows));
  const present = Array(columns * rows).fill(false);
  for (let cell = 0; cell < width * height; cell += 1) {
    if (bits.charCodeAt(cell >> 3) & (128 >> (cell & 7))) continue;
    const [column, row] = [(cell % width) / factor, Math.floor(cell / width) / factor];
    present[Math.floor(row) * columns + Math.floor(column)] = true;
  }
  return present;
}

/** @param {string} hex */
function onScreen(hex) {
  const packed = parseInt(hex, 16);
  const color = [packed >> 16, (packed >> 8) & 255, packed & 255];
  const lift = Math.sqrt(Math.max(1, DIM / Math.max(...color, 1)));
  return color.map((value) => value * lift);
}
