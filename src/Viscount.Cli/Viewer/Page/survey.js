// Many places at once: a file of observers, or a route that is opened or drawn. The server keeps none of them, so the
// file is sent again whenever the question or a door changes.

import { get } from './api.js';
import { colour } from './buildings.js';
import { length, plural, whole } from './format.js';
import { $, notify } from './panel.js';
import { plotCounts } from './plots.js';

/** What a file holds: 'scene', 'observers' or 'route'. Where that is in doubt the user chooses, or cancels for ''. */
export async function kindOf(file) {
  const { kinds } = await get('kinds', { name: file.name }, { method: 'POST', body: file });
  if (kinds.length === 1) return kinds[0];
  const dialog = $('choose');
  notify('');
  $('choose-name').textContent = file.name;
  for (const button of dialog.querySelectorAll('[value]')) {
    button.hidden = !kinds.includes(button.value);
    button.autofocus = button.value === kinds[0];
  }
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener('close', () => resolve(dialog.returnValue), { once: true }));
}

export class Survey {
  /** The server's last answer, with `by` and the greatest exposure as `most`; or null. */
  answer = null;

  /** The points of a route that is being drawn, or null. */
  sketch = null;
  #source = null;
  #asked = null;
  #request = null;
  #actions;

  /** The actions are repaint(), changed(), stand(place, bearing) and observer(). */
  constructor(actions) {
    this.#actions = actions;
    $('draw').addEventListener('click', () => this.#startSketch());
    $('sketch-done').addEventListener('click', () => this.#finishSketch());
    $('survey-close').addEventListener('click', () => {
      this.close();
      $('draw').focus();
    });
    $('scrub').addEventListener('input', () => this.#scrub());
    $('stage').addEventListener('dblclick', () => this.#finishSketch());
    addEventListener('keydown', event => this.#press(event));
  }

  open(kind, file, title = file.name) {
    this.close();
    this.#source = { kind, file, title, isNew: true };
    this.#actions.changed();
  }

  close() {
    this.#request?.abort();
    this.answer = this.sketch = this.#source = this.#asked = null;
    $('survey').hidden = true;
    this.#actions.repaint();
  }

  addPoint(place) {
    if (String(place) !== String(this.sketch.at(-1))) this.sketch.push(place);
    this.#showSketch();
  }

  /** Brings the answer up to date, unless it is so already. */
  async update(scene, question) {
    const source = this.#source;
    if (!source) return;
    const query = { ...question, name: source.file.name, bearing: source.kind === 'route' ? null : question.bearing };
    if (this.#asked?.scene === scene && this.#asked.query === JSON.stringify(query)) return;
    this.#asked = { scene, query: JSON.stringify(query) };
    this.#request?.abort();
    const { signal } = this.#request = new AbortController();
    $('survey').ariaBusy = 'true';
    try {
      const answer = await get(source.kind, query, { method: 'POST', body: source.file, signal });
      signal.throwIfAborted();
      this.answer = { ...answer, by: query.by, most: answer.exposure.reduce((a, b) => Math.max(a, b), 0), scene };
    } catch (error) {
      if (!signal.aborted) this.close();
      throw error;
    }
    this.#show(source);
  }

  /** What the hover label adds for an object's wall. */
  describe({ object, segment }) {
    if (!this.answer) return null;
    const { exposure, by, paths, scene } = this.answer, value = exposure[by === 'object' ? object : segment] ?? 0;
    return paths ? `seen along ${length(scene, value)}` : `seen by ${plural(value, 'observer')}`;
  }

  paint(context, camera) {
    const [ink, ground] = ['ink', 'ground'].map(colour);
    context.beginPath();
    for (const path of this.answer?.paths ?? [this.sketch?.flat() ?? []]) {
      for (let i = 0; i < path.length; i += 2) {
        context[i === 0 ? 'moveTo' : 'lineTo'](...camera.toScreen(path[i], path[i + 1]));
      }
    }
    for (const [strokeStyle, lineWidth] of [[ground, 5], [ink, 2]]) {
      Object.assign(context, { strokeStyle, lineWidth, lineCap: 'round', lineJoin: 'round' }).stroke();
    }
    Object.assign(context, { strokeStyle: ground, fillStyle: ink, lineWidth: 2 });
    const points = this.answer?.points ?? this.sketch ?? [];
    for (const point of points) {
      context.beginPath();
      context.arc(...camera.toScreen(...point), points.length > 200 ? 1.5 : 3.5, 0, 2 * Math.PI);
      context.stroke();
      context.fill();
    }
  }

  #show(source) {
    const { scene, paths, points, observers, stations, legs, step, exposure, most, by, warnings } = this.answer;
    const seen = `${plural(exposure.filter(value => value > 0).length, by)} seen`;
    const parts = paths
      ? [length(scene, this.answer.length), legs ? 'exact' : `in steps of ${length(scene, step)}`, seen]
      : [plural(observers, 'observer') + (points.length < observers ? `, ${whole(points.length)} drawn` : ''), seen];
    this.#frame(source.title, parts.join(' · '));
    $('exposure-ramp').style.background = `linear-gradient(to right, ${scene.palette.join()})`;
    $('exposure-least').textContent = paths ? 'Seen along 0' : 'Seen by 0';
    $('exposure-most').textContent = paths ? length(scene, most) : plural(most, 'observer');
    if (paths) {
      $('counts-most').textContent = plural(plotCounts(legs ?? stations, this.answer.length), by);
      $('scrub').max = stations.length - 1;
    }
    if (source.isNew) {
      source.isNew = false;
      notify(warnings.join('\n'));
      $('scrub').value = 0;
      if (paths) {
        this.#scrub();
        $('scrub').focus();
      }
    }
    this.#actions.repaint();
  }

  #frame(title, text) {
    $('survey-name').textContent = title;
    $('survey-text').textContent = text;
    $('sketch-done').hidden = !this.sketch;
    $('exposure').hidden = !this.answer;
    $('plot').hidden = $('scrubbed').hidden = !this.answer?.paths;
    Object.assign($('survey'), { hidden: false, ariaBusy: 'false' });
  }

  #scrub() {
    if (!this.answer) return;
    const [distance, , x, y, bearing] = this.answer.stations[$('scrub').value];
    $('scrubbed').textContent = $('scrub').ariaValueText = `at ${length(this.answer.scene, distance)}`;
    this.#actions.stand([x, y], bearing);
  }

  #startSketch() {
    this.close();
    this.sketch = [];
    this.#showSketch();
    $('stage').focus();
  }

  #showSketch() {
    this.#frame(
      `New route, ${plural(this.sketch.length, 'point')}`,
      'Click each point, or press Space to add the observer’s place. Backspace undoes, and Enter ends.');
    $('sketch-done').disabled = this.sketch.length < 2;
    this.#actions.repaint();
  }

  #finishSketch() {
    if (!this.sketch || this.sketch.length < 2) return;
    const line = `LINESTRING (${this.sketch.map(point => point.join(' ')).join()})`;
    this.open('route', new File([line], 'route.wkt'), 'Drawn route');
  }

  #press(event) {
    if (!this.sketch) return;
    if (event.key === 'Escape') this.close();
    else if (event.target !== $('stage')) return;
    else if (event.key === ' ') this.addPoint(this.#actions.observer());
    else if (event.key === 'Enter') this.#finishSketch();
    else if (event.key === 'Backspace') {
      this.sketch.pop();
      this.#showSketch();
    } else return;
    event.preventDefault();
  }
}
