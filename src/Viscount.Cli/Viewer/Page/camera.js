/** Maps the scene to CSS pixels, the right way up and in true proportions. */
export class Camera {
  x = 0;
  y = 0;
  zoom = 1;
  aspect = 1;
  up = 1;

  toScreen(x, y) {
    return [innerWidth / 2 + (x - this.x) * this.aspect * this.zoom, innerHeight / 2 - (y - this.y) * this.up * this.zoom];
  }

  toScene(left, top) {
    return [this.x + (left - innerWidth / 2) / (this.aspect * this.zoom), this.y - (top - innerHeight / 2) / (this.up * this.zoom)];
  }

  pan(right, down) {
    this.x -= right / (this.aspect * this.zoom);
    this.y += down / (this.up * this.zoom);
  }

  zoomAt(left, top, factor) {
    const [x, y] = this.toScene(left, top);
    this.zoom = Math.min(Math.max(this.zoom * factor, this.fitted / 50), this.fitted * 1e9);
    const [nowLeft, nowTop] = this.toScreen(x, y);
    this.pan(left - nowLeft, top - nowTop);
  }

  /** Fits bounds into the part of the window that a panel leaves free. */
  fit([minX, minY, maxX, maxY], panel) {
    const beside = panel.right < innerWidth / 2;
    const left = beside ? panel.right : 0, bottom = beside ? innerHeight : panel.top;
    const zoom = 0.9 * Math.min((innerWidth - left) / ((maxX - minX) * this.aspect), bottom / (maxY - minY));
    this.zoom = this.fitted = Number.isFinite(zoom) ? zoom : 1;
    [this.x, this.y] = [(minX + maxX) / 2, (minY + maxY) / 2];
    this.pan(left / 2, (bottom - innerHeight) / 2);
  }

  copy() {
    return Object.assign(new Camera(), this);
  }
}
