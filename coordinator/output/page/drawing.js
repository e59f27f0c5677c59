// Draws the graph: with its result, or as it was in one round.

const INK = "#1c2330", FAINT = "#d9dde4", ARROW = "#5b7bb5", SPOKE = "#2456d6", AWAKE = "#f59e0b";
const DAMAGE = "#e11d2e";

// Neighbouring numbers get hues that lie far apart. Red is kept for damage.
function colorOf(value) {
  // A value that is no whole number gets its colour from a hash.
  const n = /^\d+$/.test(value) ? Number(value) % 1e6 : [...String(value)].reduce((hash, c) => (31 * hash + c.codePointAt(0)) % 1e6, 7);
  return `hsl(${25 + ((190 + n * 114.59) % 300)} 68% ${[48, 40, 58][Math.floor(n / 5) % 3]}%)`;
}

function freshContext(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas, ratio = window.devicePixelRatio;
  canvas.width = width * ratio;
  canvas.height = height * ratio;
  const pen = canvas.getContext("2d");
  pen.scale(ratio, ratio);
  pen.font = "11px system-ui, sans-serif";
  pen.lineCap = "round";
  return { pen, width, height };
}

// By edge, how far its middle lies to one side of the straight line, from -1 to 1. Parallel edges fan out,
// and an edge that has none gets null.
function bendsOf(edges) {
  const bundles = new Map(), bends = edges.map(() => null);
  edges.forEach(([u, v], edge) => {
    const key = u < v ? `${u} ${v}` : `${v} ${u}`;
    if (!bundles.has(key)) bundles.set(key, []);
    bundles.get(key).push(edge);
  });
  for (const bundle of bundles.values()) {
    if (bundle.length === 1) continue;
    bundle.forEach((edge, i) => {
      const [u, v] = edges[edge];
      bends[edge] = ((u < v ? 1 : -1) * (2 * i + 1 - bundle.length)) / Math.max(5, bundle.length - 1);
    });
  }
  return bends;
}

class Drawing {
  constructor(canvas, data) {
    Object.assign(this, data, { canvas, places: layOut(data.labels.length, data.edges), bends: bendsOf(data.edges) });
    this.radius = Math.max(1.6, Math.min(6, 48 / Math.sqrt(this.labels.length)));
    this.lineWidth = Math.max(0.5, Math.min(2.4, 36 / Math.sqrt(this.edges.length)));
    this.hasDamage = this.damagedEdges.length + this.damagedVertices.length > 0;
  }

  // The picture may be stretched by a third to fill the canvas.
  fit(width, height) {
    const spans = [0, 1].map((axis) => {
      const values = this.places.map((place) => place[axis]);
      return { low: Math.min(...values), size: Math.max(...values) - Math.min(...values) };
    });
    const room = [width - 110, height - 40].map((size, axis) => size / (spans[axis].size || 1e-9));
    const scales = [Math.min(room[0], 1.33 * room[1]), Math.min(room[1], 1.33 * room[0])];
    this.points = this.places.map((place) =>
      [width, height].map((size, a) => size / 2 + (place[a] - spans[a].low - spans[a].size / 2) * scales[a]));
  }

  line(edge, color, width, arrow) {
    const { pen } = this, [[x1, y1], [x2, y2]] = this.edges[edge].map((v) => this.points[v]);
    const parallel = this.bends[edge] !== null, bend = (this.bends[edge] ?? 0) * Math.min(0.5, 110 / Math.hypot(x2 - x1, y2 - y1));
    const viaX = (x1 + x2) / 2 - bend * (y2 - y1), viaY = (y1 + y2) / 2 + bend * (x2 - x1);
    pen.strokeStyle = pen.fillStyle = color;
    pen.lineWidth = width;
    pen.beginPath();
    pen.moveTo(x1, y1);
    if (bend) pen.quadraticCurveTo(viaX, viaY, x2, y2);
    else pen.lineTo(x2, y2);
    pen.stroke();
    if (!arrow) return;
    // The arrows of parallel edges would cover each other at the vertex, so they stand in the middle.
    const angle = Math.atan2(y2 - y1, x2 - x1), size = 3 + 4 * width, back = parallel ? -size / 2 : this.radius + 2;
    const [x, y] = parallel ? [(x1 + 2 * viaX + x2) / 4, (y1 + 2 * viaY + y2) / 4] : [x2, y2];
    const tipX = x - back * Math.cos(angle), tipY = y - back * Math.sin(angle);
    pen.beginPath();
    pen.moveTo(tipX, tipY);
    for (const side of [-0.38, 0.38])
      pen.lineTo(tipX - size * Math.cos(angle + side), tipY - size * Math.sin(angle + side));
    pen.fill();
  }

  dot(v, fill, radius, outline = "#fff", width = 1) {
    const { pen } = this;
    pen.beginPath();
    pen.arc(...this.points[v], radius, 0, 2 * Math.PI);
    pen.fillStyle = fill;
    pen.strokeStyle = outline;
    pen.lineWidth = width;
    pen.fill();
    pen.stroke();
  }

  result() {
    const { shape, values, pen } = this, onEdges = shape !== "vertex" && shape !== "none";
    pen.globalAlpha = this.hasDamage ? 0.3 : this.edges.length > 3000 ? 0.55 : 0.9;
    this.edges.forEach((_, edge) => {
      const decided = onEdges && values[edge] !== null, directed = decided && shape === "direction";
      const color = directed ? ARROW : decided ? colorOf(values[edge]) : "#b4bbc7";
      this.line(edge, color, this.lineWidth * (decided && !directed ? 1 : 0.6), directed);
    });
    pen.globalAlpha = 1;
    for (const edge of this.damagedEdges) this.line(edge, DAMAGE, this.lineWidth + 1.5);
    this.labels.forEach((_, v) => {
      const valued = shape === "vertex" && values[v] !== null;
      this.dot(v, valued ? colorOf(values[v]) : INK, this.radius * (valued ? 1.4 : 1));
    });
    for (const v of this.damagedVertices) this.dot(v, "#0000", this.radius + 4, DAMAGE, 2.5);
  }

  round([, , , awake, spoke]) {
    this.edges.forEach((_, edge) => this.line(edge, FAINT, 0.6 * this.lineWidth));
    this.pen.globalAlpha = spoke.length > 3000 ? 0.4 : 0.9;
    for (const edge of spoke) this.line(edge, SPOKE, spoke.length > 300 ? this.lineWidth : 2.4);
    this.pen.globalAlpha = 1;
    this.labels.forEach((_, v) => this.dot(v, "#aab1be", this.radius));
    for (const v of awake) this.dot(v, AWAKE, this.radius + 1.5);
  }

  // A name that would cover another is left to the pointer.
  names() {
    const { pen } = this;
    Object.assign(pen, { fillStyle: INK, strokeStyle: "#fff", lineWidth: 3, lineJoin: "round", textAlign: "center" });
    const taken = this.points.map(([x, y]) => ({ x, y: y + 3, half: this.radius }));
    this.labels.forEach((label, v) => {
      const text = label.slice(0, 18), half = pen.measureText(text).width / 2 + 2, [x, center] = this.points[v];
      const isFree = (y) => taken.every((box) => Math.abs(box.x - x) > box.half + half || Math.abs(box.y - y) > 12);
      const y = [center - this.radius - 6, center + this.radius + 13].find(isFree);
      if (y === undefined) return;
      taken.push({ x, y, half });
      pen.strokeText(text, x, y);
      pen.fillText(text, x, y);
    });
  }

  // Without a round it shows the result.
  show(round) {
    const { pen, width, height } = freshContext(this.canvas);
    this.pen = pen;
    this.fit(width, height);
    if (round) this.round(round);
    else this.result();
    if (this.labels.length <= 80) this.names();
  }

  vertexAt(x, y) {
    const distances = this.points.map(([a, b]) => Math.hypot(a - x, b - y)), least = Math.min(...distances);
    return least < 12 ? distances.indexOf(least) : -1;
  }
}
