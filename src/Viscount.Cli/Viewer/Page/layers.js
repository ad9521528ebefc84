/** A full-window canvas. Until it is painted again it follows the camera as a picture, which costs nothing. */
export class Layer {
  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext('2d');
  }

  begin(camera) {
    const [width, height] = [Math.round(innerWidth * devicePixelRatio), Math.round(innerHeight * devicePixelRatio)];
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    this.context.reset();
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.painted = camera.copy();
    this.canvas.style.transform = '';
    return this.context;
  }

  follow(camera) {
    if (!this.painted) return;
    const [left, top] = camera.toScreen(...this.painted.toScene(0, 0));
    this.canvas.style.transform = `translate(${left}px, ${top}px) scale(${camera.zoom / this.painted.zoom})`;
  }
}

/** Strokes the segments with these numbers, or all, a batch at a time: one huge path is far slower. */
export function strokeSegments(context, camera, ends, numbers) {
  const [width, height, scaleX, scaleY] = [innerWidth, innerHeight, camera.aspect * camera.zoom, -camera.up * camera.zoom];
  const place = (value, centre, scale, size) => size / 2 + (value - centre) * scale;
  let [lastX, lastY, drawn] = [NaN, NaN, 0];
  context.beginPath();
  for (let i = 0, count = numbers?.length ?? ends.length / 4; i < count; i++) {
    const at = 4 * (numbers ? numbers[i] : i);
    const x1 = place(ends[at], camera.x, scaleX, width), y1 = place(ends[at + 1], camera.y, scaleY, height);
    const x2 = place(ends[at + 2], camera.x, scaleX, width), y2 = place(ends[at + 3], camera.y, scaleY, height);
    if (Math.max(x1, x2) < 0 || Math.min(x1, x2) > width || Math.max(y1, y2) < 0 || Math.min(y1, y2) > height) continue;
    const joins = Math.abs(x1 - lastX) + Math.abs(y1 - lastY) < 0.5;
    if (joins && Math.abs(x2 - lastX) + Math.abs(y2 - lastY) < 0.5) continue;
    if (!joins) context.moveTo(x1, y1);
    context.lineTo(lastX = x2, lastY = y2);
    if (++drawn % 256 === 0) {
      context.stroke();
      context.beginPath();
      lastX = NaN;
    }
  }
  context.stroke();
}

export function paintWalls(layer, camera, ends, paintBeneath) {
  const context = layer.begin(camera);
  paintBeneath(context);
  Object.assign(context, { strokeStyle: getComputedStyle(layer.canvas).color, lineWidth: ends.length > 20000 ? 1 / devicePixelRatio : 1.25, lineCap: 'square' });
  strokeSegments(context, camera, ends);
}

export function paintSight(layer, camera, { ends, look, observer, hovered, buildings, exposed }) {
  const context = layer.begin(camera);
  const { color: accent, caretColor: glow, outlineColor: ink, textDecorationColor: ground } = getComputedStyle(layer.canvas);
  if (look) {
    context.beginPath();
    for (const [x, y] of look.outline) context.lineTo(...camera.toScreen(x, y));
    context.fillStyle = glow;
    context.fill();
    Object.assign(context, { strokeStyle: accent, fillStyle: accent, lineWidth: 1, lineCap: 'round', lineJoin: 'round' });
    if (layer.canvas.matches('.heated *')) {
      context.closePath();
      context.stroke();
    }
    if (look.objects && !exposed) buildings.mark(context, camera, ends, look.objects);
    context.lineWidth = 2.25;
    strokeSegments(context, camera, ends, look.segments);
  }
  if (hovered) {
    Object.assign(context, { strokeStyle: ink, lineWidth: 2.5 });
    strokeSegments(context, camera, ends, hovered.segments);
  }
  for (const [radius, colour] of [[13, glow], [8.5, ground], [6, ink]]) {
    context.beginPath();
    context.arc(...camera.toScreen(...observer), radius, 0, 2 * Math.PI);
    context.fillStyle = colour;
    context.fill();
  }
}
