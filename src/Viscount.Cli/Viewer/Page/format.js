// Numbers as the page writes them.

export const whole = value => value.toLocaleString('en');

export const rough = value => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** A length in the scene's unit, which is named where it is known. */
export const length = (scene, value) => `${rough(value)} ${scene.unit}`.trim();

export const plural = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
