// A scene's doors: drawn on the stage to be clicked, and listed in the panel for the keyboard. Also its open
// and one-way walls.

import { colour } from './buildings.js';
import { strokeSegments } from './layers.js';
import { $ } from './panel.js';

const GRIP = 12;
const TICK = 8;
const [OPEN, LEFT, RIGHT] = [1, 2, 3];
const tester = document.createElement('canvas').getContext('2d');

function pathOf(door, camera) {
  const path = new Path2D();
  for (const [x1, y1, x2, y2] of door.walls) {
    path.moveTo(...camera.toScreen(x1, y1));
    path.lineTo(...camera.toScreen(x2, y2));
  }
  return path;
}

/** The position in the list of the door drawn under a pixel, or -1. */
export function doorAt(doors, camera, [left, top]) {
  tester.lineWidth = GRIP;
  return doors.findIndex(door => tester.isPointInStroke(pathOf(door, camera), left, top));
}

/** Closed doors are solid and open ones dotted. The one whose box has the focus is ringed. */
export function paintDoors(context, camera, doors) {
  const [paint, ground, ink] = ['door', 'ground', 'ink'].map(colour);
  const boxes = $('door-list').querySelectorAll('input');
  doors.forEach((door, i) => {
    const path = pathOf(door, camera);
    const stroke = (strokeStyle, lineWidth, dashes = []) => {
      Object.assign(context, { strokeStyle, lineWidth, lineCap: 'butt' }).setLineDash(dashes);
      context.stroke(path);
    };
    if (boxes[i] === document.activeElement) stroke(ink, 13);
    if (boxes[i] === document.activeElement || !door.open) stroke(ground, 9);
    if (door.open) stroke(paint, 4, [3, 4]);
    else stroke(paint, 6);
  });
  context.setLineDash([]);
}

/** Open walls are dotted, and a one-way wall has a tick towards those whom it blocks. */
export function paintBlocking(context, camera, ends, blocking) {
  const having = (...codes) => [...blocking.keys()].filter(segment => codes.includes(blocking[segment]));
  const open = having(OPEN);
  context.save();
  Object.assign(context, { strokeStyle: colour('ground'), lineWidth: 2, lineCap: 'butt' });
  strokeSegments(context, camera, ends, open);
  Object.assign(context, { strokeStyle: colour('door') }).setLineDash([2, 3]);
  strokeSegments(context, camera, ends, open);
  context.setLineDash([]);
  context.beginPath();
  for (const segment of having(LEFT, RIGHT)) {
    const [x1, y1] = camera.toScreen(ends[4 * segment], ends[4 * segment + 1]);
    const [x2, y2] = camera.toScreen(ends[4 * segment + 2], ends[4 * segment + 3]);
    const length = Math.hypot(x2 - x1, y2 - y1);
    const side = (blocking[segment] === LEFT ? camera.up : -camera.up) * Math.min(1, TICK / length);
    context.moveTo((x1 + x2) / 2, (y1 + y2) / 2);
    context.lineTo((x1 + x2) / 2 + (y2 - y1) * side, (y1 + y2) / 2 - (x2 - x1) * side);
  }
  context.stroke();
  context.restore();
}

/** Keeps the boxes that are there, so that the focus stays on one that was just pressed. */
export function listDoors(doors) {
  const list = $('door-list');
  while (list.children.length > doors.length) list.lastChild.remove();
  doors.forEach((door, i) => {
    const row = list.children[i] ?? list.appendChild($('door-row').content.firstElementChild.cloneNode(true));
    row.querySelector('span').textContent = door.name;
    Object.assign(row.querySelector('input'), { checked: door.open, value: i });
  });
  $('doors').hidden = doors.length === 0;
  $('doors-open').textContent = `${doors.filter(door => door.open).length} of ${doors.length} open`;
}
