import { address, doubles, get, latest } from './api.js';
import { Buildings } from './buildings.js';
import { Camera } from './camera.js';
import { doorAt, listDoors, paintBlocking, paintDoors } from './doors.js';
import { linkRange, onPlaceTyped, resetFields, showScale } from './fields.js';
import { length } from './format.js';
import { listen } from './gestures.js';
import { fillHeat } from './heat.js';
import { Layer, paintSight, paintWalls } from './layers.js';
import { $, notify, readQuestion, showEstimate, showHeatScale, showLook, showScene, showTooltip } from './panel.js';
import { showSkyline } from './plots.js';
import { Survey, kindOf } from './survey.js';

const SETTLE_MS = 120;

const camera = new Camera();
const [heat, walls, sight, marks] = ['heat', 'walls', 'sight', 'marks'].map(id => new Layer($(id)));
const state = { scene: null, ends: new Float64Array(), observer: [0, 0], question: {}, look: null, pointer: null, hovered: null };
let frame, settling, heating;

const survey = new Survey({
  repaint,
  observer: () => state.observer,
  changed() {
    if (state.scene.mask === 'inside' && state.buildings.areObjects) $('controls').elements.by.value = 'object';
    ask();
  },
  stand(place, bearing) {
    moveTo(place);
    if (!state.question.fov) return;
    $('controls').elements.bearing.value = bearing;
    ask();
  },
});

function report(error) {
  if (error.name !== 'AbortError') notify(error instanceof TypeError ? 'Viscount has stopped. Run “viscount view” again.' : error.message);
}

function redraw() {
  frame ??= requestAnimationFrame(() => {
    frame = null;
    heat.follow(camera);
    walls.follow(camera);
    marks.follow(camera);
    paintSight(sight, camera, state);
    if (state.scene) showScale(state.scene, camera);
  });
}

function repaint() {
  const { scene, buildings, ends } = state, { heat: heated, mask } = $('controls').elements;
  if (!scene) return;
  state.exposed = survey.answer !== null;
  const mapsInteriors = mask.value === 'none' || (mask.value === 'outside' && scene.mask !== 'outside');
  paintWalls(walls, camera, ends, context => {
    buildings.paint(context, camera, heated.checked && mapsInteriors ? 0.4 : 1, !state.exposed);
    if (survey.answer) buildings.paintExposure(context, camera, ends, survey.answer, scene.palette);
  });
  paintBlocking(walls.context, camera, ends, state.blocking);
  survey.paint(walls.context, camera);
  paintDoors(marks.begin(camera), camera, scene.doors);
  $('marks').hidden = scene.doors.length === 0;
  redraw();
}

/** Repaints the costly layers once the camera, or a slider, has come to rest. */
function settle() {
  heating?.abort();
  clearTimeout(settling);
  redraw();
  settling = setTimeout(() => {
    const heated = $('controls').elements.heat.checked;
    $('stage').classList.toggle('heated', heated);
    $('legend').hidden = !heated;
    repaint();
    survey.update(state.scene, state.question).catch(report);
    if (!heated) return heat.begin(camera);
    heating = new AbortController();
    const { measure, mask } = $('controls').elements;
    fillHeat(heat, camera, { ...state.question, measure: measure.value, mask: mask.value }, { palette: state.scene.palette, isShare: state.scene.measures[measure.selectedIndex].isShare, signal: heating.signal, onScale: showHeatScale }).catch(report);
  }, SETTLE_MS);
}

const observed = () => ({ ...state.question, x: state.observer[0], y: state.observer[1] });

const estimate = latest(async () => {
  const query = observed();
  showEstimate(query.range || query.fov || state.scene.oneWay ? null : await get('estimate', query), state.scene);
}, report);

const skyline = latest(async () => {
  if (state.scene.eye !== null) showSkyline(await get('skyline', observed()));
}, report);

const look = latest(async () => {
  const { scene } = state, query = observed(), answer = await get('look', query);
  if (scene !== state.scene) return;
  showLook(scene, query, state.look = answer);
  $('save-svg').href = address('view.svg', query);
  $('save-geojson').href = address('view.geojson', query);
  redraw();
  estimate();
  skyline();
}, report);

const hover = latest(async () => {
  const [x, y] = state.pointer ? camera.toScene(...state.pointer) : [];
  const door = state.pointer && state.scene.doors[doorAt(state.scene.doors, camera, state.pointer)];
  const found = state.pointer && !door && await get('object', { x, y, within: 7 / camera.zoom });
  $('stage').classList.toggle('at-door', Boolean(door));
  showObject(state.pointer && found, state.pointer);
  if (door && state.pointer) showTooltip(door, state.pointer, [door.open ? 'click to close' : 'click to open']);
}, report);

function showObject(found, at) {
  showTooltip(state.hovered = found, at, found ? [found.height !== null && `${length(state.scene, found.height)} high`, survey.describe(found)] : []);
  redraw();
}

function moveTo(place) {
  const [left, top] = camera.toScreen(...state.observer = place);
  if (left < 0 || left > innerWidth || top < 0 || top > innerHeight || !$('stage').contains(document.elementFromPoint(left, top))) {
    [camera.x, camera.y] = place;
    settle();
  }
  redraw();
  look();
}

async function loadWalls() {
  const [ends, blocking, buildings] = await Promise.all([doubles('segments'), doubles('blocking'), Buildings.load()]);
  return { ends, blocking, buildings, look: null, hovered: null };
}

let switching = Promise.resolve();

function setDoor(number, open) {
  switching = switching.then(async () => {
    const scene = await get('door', { door: number + 1, state: open ? 'open' : 'closed' }, { method: 'POST' });
    const renumbered = scene.segments !== state.scene.segments;
    Object.assign(state, renumbered ? await loadWalls() : { blocking: await doubles('blocking') }, { scene });
    if (renumbered) survey.answer = null;
    showScene(scene);
    ask();
    hover();
  }).catch(report).then(() => listDoors(state.scene.doors));
}

function ask() {
  state.question = readQuestion(state.scene);
  look();
  settle();
}

function fit() {
  camera.fit(state.scene.frame, $('panel').getBoundingClientRect());
  settle();
  hover();
}

function zoom(left, top, factor) {
  camera.zoomAt(left, top, factor);
  settle();
  hover();
}

async function show(scene) {
  Object.assign(state, await loadWalls(), { scene, observer: scene.start });
  camera.aspect = scene.aspect;
  camera.up = scene.yGrowsDown ? -1 : 1;
  showScene(scene);
  resetFields(scene, state.buildings);
  listDoors(scene.doors);
  fit();
  survey.close();
  ask();
}

function open(file) {
  if (!file) return;
  notify(`Opening ${file.name}…`, 600);
  kindOf(file).then(async kind => {
    if (kind === 'scene') await show(await get('scene', { name: file.name }, { method: 'POST', body: file }));
    else if (kind) survey.open(kind, new File([await file.arrayBuffer()], file.name));
  }).catch(report);
}

await get('scene').then(show).catch(report);

listen($('stage'), {
  fit,
  zoom,
  observerAt: () => camera.toScreen(...state.observer),
  moveObserver(left, top) {
    state.observer = camera.toScene(left, top);
    if (state.hovered) hover();
    redraw();
    look();
  },
  click(left, top, onObserver) {
    const { doors } = state.scene, door = doorAt(doors, camera, [left, top]);
    if (survey.sketch) survey.addPoint(onObserver ? state.observer : camera.toScene(left, top));
    else if (door >= 0) setDoor(door, !doors[door].open);
    else if (!onObserver) moveTo(camera.toScene(left, top));
  },
  pan(right, down) {
    camera.pan(right, down);
    settle();
    hover();
  },
  hover(at) {
    state.pointer = at;
    hover();
  },
});

$('stage').addEventListener('keydown', event => {
  if (event.key !== 'Enter' || survey.sketch) return;
  const [x, y] = state.observer;
  get('object', { x, y, within: innerHeight / camera.zoom }).then(found => showObject(found, camera.toScreen(x, y))).catch(report);
});
linkRange(() => state.scene);
onPlaceTyped(moveTo);
$('controls').addEventListener('input', ask);
$('controls').addEventListener('submit', event => event.preventDefault());
$('door-list').addEventListener('change', ({ target }) => setDoor(Number(target.value), target.checked));
for (const type of ['focusin', 'focusout']) $('door-list').addEventListener(type, () => requestAnimationFrame(repaint));
$('zoom-in').addEventListener('click', () => zoom(innerWidth / 2, innerHeight / 2, 1.6));
$('zoom-out').addEventListener('click', () => zoom(innerWidth / 2, innerHeight / 2, 1 / 1.6));
$('zoom-fit').addEventListener('click', fit);
$('open').addEventListener('click', () => $('file').click());
$('file').addEventListener('change', event => {
  open(event.target.files[0]);
  event.target.value = '';
});
addEventListener('resize', settle);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', settle);
for (const type of ['dragover', 'dragleave', 'drop']) {
  addEventListener(type, event => {
    event.preventDefault();
    $('drop').hidden = type !== 'dragover';
    if (type === 'drop') open(event.dataTransfer.files[0]);
  });
}
