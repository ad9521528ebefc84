// The typed fields, the scale bar, and which parts of the panel apply to a scene.

import { length, rough } from './format.js';
import { $, notify } from './panel.js';

const LIMIT = 1e150;
const LONGEST_BAR = 120;

/** The number in a field: null if it is empty, and also, with the field marked, if it is not a valid one. */
export function readNumber(field, isValid = () => true) {
  const text = field.value.trim(), value = Number(text);
  const isGood = text === '' || (Math.abs(value) <= LIMIT && isValid(value));
  field.ariaInvalid = String(!isGood);
  return isGood && text !== '' ? value : null;
}

/** Keeps the range's slider and field in step. The slider is logarithmic, and its top end is no limit. */
export function linkRange(sceneOf) {
  const slider = $('controls').elements.range, field = $('range-text');
  slider.addEventListener('input', () => {
    const range = sceneOf().diagonal * 10 ** ((slider.value - slider.max) / 100);
    field.value = slider.value === slider.max || !range ? '' : Number(range.toPrecision(2));
  });
  field.addEventListener('input', () => {
    const range = readNumber(field, value => value > 0);
    slider.value = Number(slider.max) + (range ? Math.round(100 * Math.log10(range / sceneOf().diagonal)) : 0);
  });
}

export function onPlaceTyped(moveTo) {
  const field = $('where');
  field.addEventListener('input', event => event.stopPropagation());
  field.addEventListener('change', () => {
    const place = field.value.trim().split(/\s*[,;]\s*|\s+/).map(text => text === '' ? NaN : Number(text));
    const isGood = place.length === 2 && place.every(value => Math.abs(value) <= LIMIT);
    field.ariaInvalid = String(!isGood);
    notify(isGood ? '' : `Type a place as two numbers, ${field.placeholder}, with decimal points.`);
    if (isGood) moveTo(place);
  });
}

/** Sets the fields for a new scene, and hides those that it has no use for. */
export function resetFields(scene, buildings) {
  const { range, measure, mask } = $('controls').elements, hasHeights = scene.eye !== null;
  for (const part of document.querySelectorAll('.with-heights')) part.hidden = !hasHeights;
  for (const part of document.querySelectorAll('.flat')) part.hidden = hasHeights;
  for (const part of document.querySelectorAll('.unit')) part.textContent = scene.unit;
  measure.replaceChildren(...scene.measures.map(
    ({ name, description }) => new Option(description[0].toUpperCase() + description.slice(1), name)));
  [range.value, $('range-text').value, measure.value, mask.value] = [range.max, '', 'count', scene.mask];
  $('eye').value = $('eye').placeholder = hasHeights ? Number(scene.eye.toPrecision(6)) : '';
  $('where').placeholder = scene.units === 'degrees' ? 'longitude, latitude' : 'x, y';
  $('heights').hidden = !(buildings.tallest > buildings.lowest);
  if ($('heights').hidden) return;
  $('lowest').textContent = length(scene, buildings.lowest);
  $('tallest').textContent = `${length(scene, buildings.tallest)} and over`;
}

/** Shows the longest length of 1, 2 or 5 times a power of ten that fits. */
export function showScale(scene, camera) {
  const perPixel = scene.unitLength / camera.zoom, most = LONGEST_BAR * perPixel;
  const power = 10 ** Math.floor(Math.log10(most));
  const shown = power * ([5, 2].find(factor => factor * power <= most) ?? 1);
  const text = scene.unit === 'm' && shown >= 1000 ? `${rough(shown / 1000)} km` : length(scene, shown);
  if ($('scale').textContent !== text) $('scale').textContent = text;
  $('scale').style.width = `${shown / perPixel}px`;
}
