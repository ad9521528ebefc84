import { address, call, get, latest } from './api.js';
import { Camera } from './camera.js';
import { listen } from './gestures.js';
import { fillHeat } from './heat.js';
import { Layer, paintSight, paintWalls } from './layers.js';
import { $, notify, readQuestion, showEstimate, showHeatScale, showLook, showScene, showTooltip } from './panel.js';

const SETTLE_MS = 120;

const camera = new Camera();
const [heat, walls, sight] = ['heat', 'walls', 'sight'].map(id => new Layer($(id)));
const state = { scene: null, ends: new Float64Array(), observer: [0, 0], question: {}, look: null, pointer: null, hovered: null };
let frame, settling, heating;

function report(error) {
  if (error.name !== 'AbortError') notify(error instanceof TypeError ? 'Viscount has stopped. Run “viscount view” again.' : error.message);
}

function redraw() {
  frame ??= requestAnimationFrame(() => {
    frame = null;
    heat.follow(camera);
    walls.follow(camera);
    paintSight(sight, camera, state);
  });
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
    paintWalls(walls, camera, state.ends);
    redraw();
    if (!heated) return heat.begin(camera);
    heating = new AbortController();
    fillHeat(heat, camera, state.question, { palette: state.scene.palette, signal: heating.signal, onScale: showHeatScale }).catch(report);
  }, SETTLE_MS);
}

const observed = () => ({ ...state.question, x: state.observer[0], y: state.observer[1] });

const estimate = latest(async () => {
  const query = observed();
  showEstimate(query.range || query.fov ? null : await get('estimate', query));
}, report);

const look = latest(async () => {
  const { scene } = state, query = observed(), answer = await get('look', query);
  if (scene !== state.scene) return;
  showLook(scene, query, state.look = answer);
  $('save-svg').href = address('view.svg', query);
  $('save-geojson').href = address('view.geojson', query);
  redraw();
  estimate();
}, report);

const hover = latest(async () => {
  const [x, y] = state.pointer ? camera.toScene(...state.pointer) : [];
  const found = state.pointer && await get('object', { x, y, within: 7 / camera.zoom });
  state.hovered = state.pointer && found;
  showTooltip(state.hovered, state.pointer);
  redraw();
}, report);

function ask() {
  state.question = readQuestion(state.scene);
  look();
  settle();
}

function fit() {
  camera.fit(state.scene.bounds, $('panel').getBoundingClientRect());
  settle();
}

function zoom(left, top, factor) {
  camera.zoomAt(left, top, factor);
  settle();
}

async function show(scene) {
  const ends = new Float64Array(await (await call('segments')).arrayBuffer());
  Object.assign(state, { scene, ends, observer: scene.start, look: null, hovered: null });
  camera.aspect = scene.aspect;
  camera.up = scene.yGrowsDown ? -1 : 1;
  showScene(scene);
  fit();
  paintWalls(walls, camera, ends);
  ask();
}

function open(file) {
  if (!file) return;
  notify(`Opening ${file.name}…`, 600);
  get('scene', { name: file.name }, { method: 'POST', body: file }).then(show).catch(report);
}

await get('scene').then(show).catch(report);

listen($('stage'), {
  fit,
  zoom,
  observerAt: () => camera.toScreen(...state.observer),
  moveObserver(left, top) {
    state.observer = camera.toScene(left, top);
    redraw();
    look();
  },
  pan(right, down) {
    camera.pan(right, down);
    settle();
  },
  hover(at) {
    state.pointer = at;
    hover();
  },
});

$('controls').addEventListener('input', ask);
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
