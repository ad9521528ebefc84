// Everything shown here is set as text, never as markup: names come from the user's file.

import { readNumber } from './fields.js';

export const $ = id => document.getElementById(id);

const whole = value => value.toLocaleString('en');
const rough = value => value.toLocaleString('en', { maximumSignificantDigits: 3 });
const percent = value => `${rough(100 * value)}%`;
const unit = (scene, name) => scene.units === 'degrees' ? ` ${name}` : '';
let noticeTimer;

export function notify(text, seconds = 9) {
  Object.assign($('notice'), { textContent: text, hidden: !text });
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => $('notice').hidden = true, 1000 * seconds);
}

/** Reads the controls, and labels them. */
export function readQuestion(scene) {
  const { by, fov, bearing } = $('controls').elements;
  const question = {
    by: by.value,
    range: readNumber($('range-text'), value => value > 0),
    eye: scene.eye === null ? null : readNumber($('eye')),
    fov: fov.value === fov.max ? null : fov.valueAsNumber,
    bearing: fov.value === fov.max ? null : bearing.valueAsNumber,
  };
  bearing.disabled = question.fov === null;
  $('fov-text').textContent = question.fov ? `${question.fov}°` : 'all round';
  $('bearing-text').textContent = `${bearing.value}°`;
  return question;
}

export function showScene(scene) {
  document.title = `${scene.name} – Viscount`;
  $('scene-name').textContent = scene.name;
  $('scene-size').textContent = `${whole(scene.segments)} segments in ${whole(scene.objects)} objects`;
  $('ramp').style.background = `linear-gradient(to right, ${scene.palette.join()})`;
  notify(scene.warnings.join('\n'));
}

export function showLook(scene, question, look) {
  Object.assign($('count').dataset, { x: look.x, y: look.y });
  $('count').textContent = whole(look.count);
  $('of').textContent = `of ${whole(look.targets)} ${question.by}s`;
  $('ratio').textContent = percent(look.ratio);
  $('share').style.width = `${100 * look.ratio}%`;
  $('area').textContent = look.area === undefined ? '–' : rough(look.area) + unit(scene, 'm²');
  $('time').textContent = look.microseconds < 1000 ? `${rough(look.microseconds)} µs` : `${rough(look.microseconds / 1000)} ms`;
  const digits = Math.min(12, Math.max(0, 5 - Math.floor(Math.log10(scene.bounds[3] - scene.bounds[1] || 1)) - 1));
  if (!$('where').matches(':focus')) Object.assign($('where'), { value: `${look.x.toFixed(digits)}, ${look.y.toFixed(digits)}`, ariaInvalid: 'false' });
}

export function showEstimate(estimate, scene) {
  const tenths = value => (100 * value).toFixed(1);
  $('estimate').textContent = scene.oneWay ? 'not with one-way walls' : !estimate ? 'full views only'
    : estimate.low === estimate.high ? `${percent(estimate.ratio)} (exact)`
    : `${tenths(estimate.ratio)}% (${tenths(estimate.low)} to ${tenths(estimate.high)})`;
  $('estimate').title = estimate ? `From a sample of ${whole(estimate.samples)}, at 95% confidence` : '';
  Object.assign($('interval').style, { left: `${100 * (estimate?.low ?? 0)}%`, width: `${estimate ? 100 * (estimate.high - estimate.low) : 0}%` });
}

export function showHeatScale(most, isShare) {
  [$('least').textContent, $('middle').textContent, $('most').textContent] = (isShare ? [0, 0.5, 1] : [0, Math.round(Math.sqrt(1 + most) - 1), most]).map(whole);
}

export function showTooltip(hovered, at, notes = []) {
  $('tooltip').hidden = !hovered;
  if (!hovered) return;
  $('tooltip').textContent = [hovered.name === `${hovered.object}` ? `Object ${hovered.name}` : hovered.name, ...notes.filter(Boolean)].join(' · ');
  Object.assign($('tooltip').style, { left: `${Math.min(at[0] + 14, innerWidth - $('tooltip').offsetWidth - 8)}px`, top: `${at[1] + 16}px` });
}
