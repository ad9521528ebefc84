import { get } from './api.js';

const CELL_SIZES = [32, 10, 3];
const CELLS_A_REQUEST = 6000;

/** Fills a layer with counts, coarse to fine, until the signal stops it. Colours follow the logarithm of the count. */
export async function fillHeat(layer, camera, question, { palette, isShare, signal, onScale }) {
  const view = camera.copy();
  let context, most;
  for (const size of CELL_SIZES) {
    const [columns, allRows] = [Math.ceil(innerWidth / size), Math.ceil(innerHeight / size)];
    const step = context ? Math.ceil(CELLS_A_REQUEST / columns) : allRows;
    let greatest = 1;
    for (let row = 0; row < allRows; row += step) {
      const rows = Math.min(step, allRows - row);
      const [x0, top] = view.toScene(0, row * size), [x1, bottom] = view.toScene(columns * size, (row + rows) * size);
      const map = await get('map', { ...question, x0, y0: Math.min(top, bottom), x1, y1: Math.max(top, bottom), columns }, { signal });
      signal.throwIfAborted();
      greatest = map.values.reduce((a, b) => Math.max(a, b), greatest);
      context ??= layer.begin(view);
      onScale(most ??= greatest, isShare);
      context.clearRect(0, row * size, columns * size, rows * size);
      const height = rows * size / map.rows;
      map.values.forEach((value, i) => {
        if (value === null) return;
        const line = view.up > 0 ? Math.floor(i / columns) : map.rows - 1 - Math.floor(i / columns);
        context.fillStyle = palette[Math.round(Math.min(1, isShare ? value : Math.log1p(value) / Math.log1p(most)) * (palette.length - 1))];
        context.fillRect(i % columns * size, row * size + line * height, size, height);
      });
    }
    most = Math.max(most, greatest);
  }
}
