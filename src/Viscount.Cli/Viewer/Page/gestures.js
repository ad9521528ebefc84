const GRIP = 18;
const CLICK = 4;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Turns mouse, touch and keys on the stage into calls of the given actions, all in CSS pixels. */
export function listen(stage, { observerAt, moveObserver, click, pan, zoom, fit, hover }) {
  const pointers = new Map();
  let holding = false, travelled = 0;
  const onObserver = event => Math.hypot(event.clientX - observerAt()[0], event.clientY - observerAt()[1]) < GRIP;

  stage.addEventListener('pointerdown', event => {
    if (event.button !== 0) return;
    stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    [holding, travelled] = pointers.size === 1 ? [onObserver(event), 0] : [false, Infinity];
    stage.classList.add('dragging');
    hover(null);
  });

  stage.addEventListener('pointermove', event => {
    const before = pointers.get(event.pointerId), now = [event.clientX, event.clientY];
    if (!before) {
      stage.classList.toggle('over', onObserver(event));
      return hover(now);
    }
    const [right, down] = [now[0] - before[0], now[1] - before[1]];
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, now);
    travelled += Math.hypot(right, down);
    if (holding) return moveObserver(...now);
    if (!other) return pan(right, down);
    const apart = ([x, y]) => Math.max(1, Math.hypot(x - other[0], y - other[1]));
    pan(right / 2, down / 2);
    zoom((now[0] + other[0]) / 2, (now[1] + other[1]) / 2, apart(now) / apart(before));
  });

  for (const type of ['pointerup', 'pointercancel']) {
    stage.addEventListener(type, event => {
      if (pointers.delete(event.pointerId) && type === 'pointerup' && travelled < CLICK) click(event.clientX, event.clientY, holding);
      stage.classList.remove('dragging');
    });
  }

  stage.addEventListener('pointerleave', () => hover(null));
  stage.addEventListener('wheel', event => {
    event.preventDefault();
    zoom(event.clientX, event.clientY, Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002)));
  }, { passive: false });

  addEventListener('keydown', event => {
    if (event.target.closest?.('input:not([type=checkbox]), select, dialog') || event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key], factor = { '+': 1.4, '=': 1.4, '-': 1 / 1.4 }[event.key];
    if (arrow && event.shiftKey) moveObserver(observerAt()[0] - 6 * arrow[0], observerAt()[1] - 6 * arrow[1]);
    else if (arrow) pan(60 * arrow[0], 60 * arrow[1]);
    else if (factor) zoom(innerWidth / 2, innerHeight / 2, factor);
    else if (event.key === '0') fit();
    else return;
    event.preventDefault();
  });
}
