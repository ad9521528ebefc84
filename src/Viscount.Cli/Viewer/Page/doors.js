// A scene's doors: drawn on the stage to be clicked, and listed in the panel for the keyboard.

import { colour } from './buildings.js';
import { $ } from './panel.js';

const GRIP = 12;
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
