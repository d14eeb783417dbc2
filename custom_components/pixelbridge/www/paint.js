/** Draws a picture's LEDs, and their glow. */

import { DIM } from "./picture.js";

/** @import { Picture } from "./picture.js" */

const UNLIT_GREY = 38;
/** In CSS pixels: LEDs that are closer than this are drawn without gaps, which would shimmer. */
const LEAST_PITCH_WITH_GAPS = 3.5;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Picture} picture
 * @param {boolean} isGrid
 */
export function paintLeds(canvas, { columns, rows, colors }, isGrid) {
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = blank(canvas, width, height);
  if (!context) return;
  const [pitch, rowPitch] = [width / columns, height / rows];
  const isApart = pitch >= LEAST_PITCH_WITH_GAPS * devicePixelRatio;
  const across = isGrid ? pitch * 0.76 : Math.min(height, pitch * 0.7);
  const tall = isGrid ? across : Math.max(across, height * 0.8);
  canvas.classList.toggle("joined", !isApart && !isGrid);
  colors.forEach((color, index) => {
    if (!color) return;
    const [x, y] = [(index % columns) * pitch, Math.floor(index / columns) * rowPitch];
    context.fillStyle = `rgb(${overUnlit(color).join(" ")})`;
    context.beginPath();
    if (isApart) {
      const [left, top] = [x + (pitch - across) / 2, y + (rowPitch - tall) / 2];
      context.roundRect(left, top, across, tall, across * 0.3);
    } else {
      context.rect(Math.floor(x), Math.floor(y), Math.ceil(pitch), Math.ceil(rowPitch));
    }
    context.fill();
  });
}

/**
 * One dot for each pixel, which the style sheet stretches and blurs.
 * @param {HTMLCanvasElement[]} canvases
 * @param {Picture} picture
 */
export function paintGlow(canvases, { columns, rows, colors }) {
  const dots = new ImageData(columns || 1, rows);
  colors.forEach((color = [0, 0, 0], index) => {
    // Dim light is drawn as transparent colour: black would cast a shadow.
    const level = Math.max(...color);
    dots.data.set([...color.map((value) => (255 * value) / (level || 1)), level], 4 * index);
  });
  for (const canvas of canvases) blank(canvas, dots.width, rows)?.putImageData(dots, 0, 0);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
function blank(canvas, width, height) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  context?.clearRect(0, 0, width, height);
  return context;
}

/**
 * A dark LED is grey, and a dim one is never darker than that.
 * @param {number[]} color
 */
function overUnlit(color) {
  const grey = UNLIT_GREY * Math.max(0, 1 - Math.max(...color) / DIM);
  return color.map((value) => value + grey);
}
