// A stand-in for a canvas context that draws only thin lines, straight into pixels. For thousands of lines that is many
// times quicker. Where lines cross, a hash picks the one on top, so that no colour hides another by being drawn later.

class PixelContext {
  constructor(width, height) {
    const ratio = window.devicePixelRatio, image = new ImageData(width || 1, height || 1);
    Object.assign(this, { ratio, image, pixels: new Uint32Array(image.data.buffer), pixelsByColor: new Map(), count: 0 });
    this.depths = new Uint8Array(this.pixels.length);
  }

  // The pixel for a colour that is written as #rrggbb.
  pixelOf(color) {
    if (!this.pixelsByColor.has(color)) {
      const bytes = Uint8Array.from([1, 3, 5, 7], (at) => parseInt(color.slice(at, at + 2) || "c0", 16));
      this.pixelsByColor.set(color, new Uint32Array(bytes.buffer)[0]);
    }
    return this.pixelsByColor.get(color);
  }

  setLineDash() {}
  beginPath() { this.count = 0; }
  moveTo(x, y) { this.x = x, this.y = y, this.count = 1; }
  stroke() {}
  fill() {}

  lineTo(x, y) {
    if (this.count++) this.line(this.x * this.ratio, this.y * this.ratio, x * this.ratio, y * this.ratio);
    this.x = x, this.y = y;
  }

  line(x1, y1, x2, y2) {
    const { pixels, depths } = this, { width, height } = this.image, pixel = this.pixelOf(this.strokeStyle);
    const depth = this.strokeStyle === FAINT ? 0 : 1 + (Math.imul(x1 * 977 + y2 * 131 + x2 * 31 + y1, 0x9e3779b1) >>> 25);
    const steps = Math.ceil(Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1), 1)), dx = (x2 - x1) / steps, dy = (y2 - y1) / steps;
    const [firstX, lastX] = stepsWithin(x1, dx, width), [firstY, lastY] = stepsWithin(y1, dy, height);
    for (let i = Math.ceil(Math.max(0, firstX, firstY)), last = Math.min(steps, lastX, lastY); i <= last; i++) {
      const at = ((y1 + i * dy) | 0) * width + ((x1 + i * dx) | 0);
      if (depth >= depths[at]) depths[at] = depth, pixels[at] = pixel;
    }
  }

  copyTo(canvas) { canvas.getContext("2d").putImageData(this.image, 0, 0); }
}

// The first and the last i for which start + i * step lies from 0 to size - 1.
function stepsWithin(start, step, size) {
  const a = -start / (step || 1e-9), b = (size - 1 - start) / (step || 1e-9);
  return a < b ? [a, b] : [b, a];
}
