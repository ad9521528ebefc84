// The skyline, and the count along a route. Each is one SVG path, stretched to its box.

import { rough } from './format.js';
import { $ } from './panel.js';

/** Draws elevation from 0° to 90° against bearing from 0° to 360°. */
export function showSkyline({ svf, arcs }) {
  const outlines = arcs.map(arc => {
    let path = `M${arc[0]} 90`;
    for (let i = 0; i < arc.length; i += 2) path += `L${arc[i]} ${90 - arc[i + 1]}`;
    return `${path}V90Z`;
  });
  $('skyline').setAttribute('d', outlines.join(''));
  $('svf').textContent = rough(svf);
}

/** Draws counts as steps, each from its distance to the next one's, and gives the greatest. */
export function plotCounts(steps, length) {
  const most = steps.reduce((greatest, [, count]) => Math.max(greatest, count), 0);
  const path = steps.map(([from, count]) => `H${(1000 * from / length).toFixed(2)}V${100 - 96 * count / (most || 1)}`);
  $('counts').setAttribute('d', `M0 100${path.join('')}H1000V100Z`);
  return most;
}
