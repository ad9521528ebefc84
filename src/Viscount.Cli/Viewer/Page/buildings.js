// Fills the scene's closed rings: plain, by height or by exposure, and marked when they are seen.

import { doubles } from './api.js';
import { strokeSegments } from './layers.js';

const SHADES = 16;

/** The tallest few share the darkest shade, so that one tower does not flatten the rest. */
const TALLEST_SHARE = 0.02;

/** A seen building smaller than this, in pixels, is marked well enough by its seen walls. */
const LEAST_MARKED = 3;

function addTo(lists, key, item) {
  if (!lists.has(key)) lists.set(key, []);
  lists.get(key).push(item);
}

function boxOf(rings) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i++) {
      box[i % 2] = Math.min(box[i % 2], ring[i]);
      box[2 + i % 2] = Math.max(box[2 + i % 2], ring[i]);
    }
  }
  return box;
}

/** A colour of the style sheet as a canvas takes it, in the scheme that is in use. */
export function colour(name) {
  const probe = document.getElementById('probe');
  probe.style.color = `var(--${name})`;
  return getComputedStyle(probe).color;
}

export class Buildings {
  /** Each object's rings, as x, y, x, y…; those of loose segments are under -1. */
  #rings = new Map();
  #heights = new Map();
  #boxes = new Map();
  #lowestFirst;
  #owners;
  #segments;

  static async load() {
    return new Buildings(...await Promise.all([doubles('rings'), doubles('owners')]));
  }

  constructor(packed, owners) {
    for (let at = 0; at < packed.length; at += 3 + 2 * packed[at + 2]) {
      addTo(this.#rings, packed[at], packed.subarray(at + 3, at + 3 + 2 * packed[at + 2]));
      if (!Number.isNaN(packed[at + 1])) this.#heights.set(packed[at], packed[at + 1]);
    }
    const heights = Float64Array.from(this.#heights.values()).filter(Number.isFinite).sort();
    this.lowest = heights[0];
    this.tallest = heights[Math.floor((1 - TALLEST_SHARE) * heights.length)];
    this.#owners = owners;
    this.#lowestFirst = [...this.#rings.keys()].sort((a, b) => this.#heights.get(a) - this.#heights.get(b) || 0);
    for (const [object, rings] of this.#rings) this.#boxes.set(object, boxOf(rings));
  }

  /** Whether any ring belongs to one object, and so can be coloured as a whole. */
  get areObjects() {
    return this.#rings.size > (this.#rings.has(-1) ? 1 : 0);
  }

  paint(context, camera, opacity, byHeight) {
    const [plain, low, high] = ['block', 'low', 'high'].map(colour);
    const shade = object => {
      if (!byHeight || !this.#heights.has(object)) return plain;
      const share = Math.min(1, (this.#heights.get(object) - this.lowest) / (this.tallest - this.lowest) || 0);
      return `color-mix(in srgb, ${high} ${100 * Math.round(SHADES * share) / SHADES}%, ${low})`;
    };
    context.globalAlpha = opacity;
    for (const [style, objects] of Map.groupBy(this.#lowestFirst, shade)) {
      context.fillStyle = style;
      this.#fill(context, camera, objects);
    }
    context.globalAlpha = 1;
  }

  /** Colours the targets that are seen at all, the most seen last. Colours follow the square root of the exposure. */
  paintExposure(context, camera, ends, { exposure, most, by }, palette) {
    const byShade = Array.from(palette, () => []);
    exposure.forEach((value, target) => {
      if (value > 0) byShade[Math.round(Math.sqrt(value / most) * (palette.length - 1))].push(target);
    });
    byShade.forEach((targets, shade) => {
      Object.assign(context, { fillStyle: palette[shade], strokeStyle: palette[shade], lineWidth: 3 });
      if (by === 'object') this.#fill(context, camera, targets);
      const unfilled = by === 'object' ? this.#wallsOf(targets.filter(object => !this.#rings.has(object))) : targets;
      strokeSegments(context, camera, ends, unfilled);
    });
  }

  /** Tints and outlines whole objects, in the context's colours. */
  mark(context, camera, ends, objects) {
    const large = objects.filter(object => {
      const box = this.#boxes.get(object);
      return !box || Math.max((box[2] - box[0]) * camera.aspect, box[3] - box[1]) * camera.zoom >= LEAST_MARKED;
    });
    context.globalAlpha = 0.4;
    this.#fill(context, camera, large);
    context.globalAlpha = 1;
    strokeSegments(context, camera, ends, this.#wallsOf(large));
  }

  #wallsOf(objects) {
    this.#segments ??= Map.groupBy(this.#owners.keys(), segment => this.#owners[segment]);
    return objects.flatMap(object => this.#segments.get(object) ?? []);
  }

  /** Fills those of some objects that are in the window, leaving their holes open. */
  #fill(context, camera, objects) {
    const [width, height] = [innerWidth, innerHeight];
    const [scaleX, scaleY] = [camera.aspect * camera.zoom, -camera.up * camera.zoom];
    const left = x => width / 2 + (x - camera.x) * scaleX;
    const top = y => height / 2 + (y - camera.y) * scaleY;
    const isInWindow = ([minX, minY, maxX, maxY]) => left(maxX) >= 0 && left(minX) <= width
      && Math.max(top(minY), top(maxY)) >= 0 && Math.min(top(minY), top(maxY)) <= height;
    for (const object of objects) {
      const rings = this.#rings.get(object);
      if (!rings || !isInWindow(this.#boxes.get(object))) continue;
      context.beginPath();
      for (const ring of rings) {
        context.moveTo(left(ring[0]), top(ring[1]));
        for (let i = 2; i < ring.length; i += 2) context.lineTo(left(ring[i]), top(ring[i + 1]));
      }
      context.fill('evenodd');
    }
  }
}
