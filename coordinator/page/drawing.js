// Draws a scene of history.js.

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

const inConflict = (a, b) => a !== null && b !== null && (a === TAIL ? b !== HEAD : a === HEAD ? b !== TAIL : a !== b);
const belongsTo = (value, part) => value === part || (value?.startsWith(`${part} / `) ?? false);

function traceShape(pen, shape, x, y, radius) {
  const [corners, turn, scale] = { square: [4, 0.125, 1.3], diamond: [4, 0, 1.35], triangle: [3, -0.25, 1.45] }[shape] ?? [0];
  if (!corners) pen.arc(x, y, radius, 0, 2 * Math.PI);
  for (let i = 0; i < corners; i++) {
    const angle = 2 * Math.PI * (turn + i / corners);
    pen.lineTo(x + scale * radius * Math.cos(angle), y + scale * radius * Math.sin(angle));
  }
  pen.closePath();
}

// The symbols, which the legend draws too. Each takes a spot: a point, and the direction of travel there.
const MARKS = {
  arrow(pen, { x, y, dx, dy }, size, color = ARROW) {
    pen.fillStyle = pen.strokeStyle = color;
    pen.beginPath();
    pen.moveTo(x, y);
    for (const side of [-0.4, 0.4]) pen.lineTo(x - size * (dx - side * dy), y - size * (dy + side * dx));
    pen.lineTo(x, y);
    pen.fill();
  },
  message(pen, { x, y, dx, dy }, size, color = INK) {
    Object.assign(pen, { strokeStyle: color, lineWidth: size > 4 ? 1.3 : 1 });
    pen.beginPath();
    pen.moveTo(x - 2.2 * size * dx, y - 2.2 * size * dy);
    pen.lineTo(x, y);
    pen.moveTo(x - size * (0.8 * dx - 0.5 * dy), y - size * (0.8 * dy + 0.5 * dx));
    pen.lineTo(x, y);
    pen.lineTo(x - size * (0.8 * dx + 0.5 * dy), y - size * (0.8 * dy - 0.5 * dx));
    pen.stroke();
  },
  cross(pen, { x, y }, size, width = 2) {
    Object.assign(pen, { strokeStyle: DAMAGE, lineWidth: width });
    pen.beginPath();
    for (const side of [-size, size]) pen.moveTo(x - size, y - side), pen.lineTo(x + size, y + side);
    pen.stroke();
  },
  lost(pen, at, size) {
    MARKS.message(pen, at, size, DAMAGE);
    MARKS.cross(pen, { x: at.x + size * at.dx, y: at.y + size * at.dy }, 0.8 * size, 2.5);
  },
  cut(pen, { x, y, dx, dy }, size) {
    Object.assign(pen, { strokeStyle: DAMAGE, lineWidth: 2.5 });
    pen.beginPath();
    for (const along of [-3, 3]) {
      pen.moveTo(x + along * dx - size * dy, y + along * dy + size * dx);
      pen.lineTo(x + along * dx + size * dy, y + along * dy - size * dx);
    }
    pen.stroke();
  },
  dot(pen, { x, y }, size, fill, shape = "circle", outline = INK, width = 1) {
    Object.assign(pen, { fillStyle: fill, strokeStyle: outline, lineWidth: width });
    pen.beginPath();
    traceShape(pen, shape, x, y, size);
    pen.fill();
    pen.stroke();
  },
  ring(pen, at, size, color = DAMAGE, dash = []) {
    pen.setLineDash(dash);
    MARKS.dot(pen, at, size, "#0000", "circle", color, 2.2);
    pen.setLineDash([]);
  },
  conflict(pen, at, size) {
    MARKS.dot(pen, at, size, "#f0e442", "diamond");
    Object.assign(pen, { fillStyle: INK, textAlign: "center", font: `bold ${1.7 * size}px sans-serif` });
    if (size > 4) pen.fillText("!", at.x, at.y + 0.6 * size);
  },
  dead(pen, at, size) {
    MARKS.dot(pen, at, size, "#fff", "circle", DAMAGE);
    MARKS.cross(pen, at, size, 3);
  },
  awake(pen, at, size) { MARKS.dot(pen, at, size, "#0000", "circle", INK, 1.4); },
  rebuilt(pen, at, size) { MARKS.ring(pen, at, size, DAMAGE, [4, 3]); },
  hostLost(pen, at, size) { MARKS.dot(pen, at, size, "#c1001f22", "square", DAMAGE); },
  hindered(pen, at, size) { MARKS.dot(pen, at, size, "#fff", "triangle", DAMAGE, 2); },
};

// Faults that cost only time. The others have symbols of their own.
const isHindrance = (fault) => ["pause", "reset", "corrupt", "delay"].includes(fault.kind);

const MANY_LINES = 3000;

// Gives a canvas of the same size as `like`, on which `draw` has drawn about so many lines.
function layerOf(like, lines, draw) {
  const layer = Object.assign(document.createElement("canvas"), { width: like.width || 1, height: like.height || 1 });
  const pen = lines > MANY_LINES ? new PixelPen(layer.width, layer.height) : layer.getContext("2d");
  pen.scale?.(window.devicePixelRatio, window.devicePixelRatio);
  draw(pen);
  pen.copyTo?.(layer);
  return layer;
}

class Drawing {
  constructor(canvas, { labels, edges }, colors) {
    Object.assign(this, { canvas, labels, edges, colors, places: layOut(labels.length, edges), bends: bendsOf(edges) });
    Object.assign(this, { only: null, selected: -1, showsMessages: true });
    this.resetView();
  }

  resetView() { this.view = { zoom: 1, x: 0, y: 0 }; }

  // The point at x, y stays where it is.
  zoomBy(factor, x, y) {
    const { view } = this, change = Math.max(1, Math.min(40, view.zoom * factor)) / view.zoom;
    this.view = { zoom: view.zoom * change, x: x - change * (x - view.x), y: y - change * (y - view.y) };
    if (this.view.zoom < 1.001) this.resetView();
  }

  // The picture may be stretched by two thirds to fill the canvas.
  fit(width, height) {
    const spans = [0, 1].map((axis) => {
      const values = this.places.map((place) => place[axis]);
      return { low: Math.min(...values), size: Math.max(...values) - Math.min(...values) };
    });
    const room = [width - 90, height - 56].map((size, axis) => size / (spans[axis].size || 1e-9)), { zoom, x, y } = this.view;
    const scales = [Math.min(room[0], 1.67 * room[1]), Math.min(room[1], 1.67 * room[0])];
    const along = (place, a, size) => zoom * (size / 2 + (place[a] - spans[a].low - spans[a].size / 2) * scales[a]);
    this.points = this.places.map((place) => ({ x: x + along(place, 0, width), y: y + along(place, 1, height) }));
    this.radius = Math.max(2, Math.min(8, 50 * Math.sqrt(zoom / this.labels.length)));
    this.lineWidth = Math.min(this.edges.length > MANY_LINES ? 1 : 3.2, 32 * Math.sqrt(zoom / this.edges.length));
    this.markSize = Math.max(3, 0.8 * this.radius);
  }

  // The spot on an edge at `share` of the way from one of its ends, moved `aside` to the right.
  spot(end, share, aside = 0) {
    const edge = this.edges[end >> 1], from = this.points[edge[end & 1]], to = this.points[edge[1 - (end & 1)]];
    const spanX = to.x - from.x, spanY = to.y - from.y, length = Math.sqrt(spanX * spanX + spanY * spanY) || 1;
    const bend = (end & 1 ? -1 : 1) * (this.bends[end >> 1] ?? 0) * Math.min(0.5, 110 / length);
    const out = 2 * share * (1 - share) * bend + aside / length, slope = 2 * (1 - 2 * share) * bend;
    const norm = length * Math.sqrt(1 + slope * slope);
    return {
      x: from.x + share * spanX - out * spanY, y: from.y + share * spanY + out * spanX,
      dx: (spanX - slope * spanY) / norm, dy: (spanY + slope * spanX) / norm, length,
    };
  }

  // Strokes an edge from one end, as far as `share` of the way.
  stroke(pen, end, share = 1) {
    const pieces = this.bends[end >> 1] ? 12 : 1;
    pen.beginPath();
    for (let i = 0; i <= pieces; i++) {
      const { x, y } = this.spot(end, (share * i) / pieces);
      pen.lineTo(x, y);
    }
    pen.stroke();
  }

  isShown(value) { return this.only === null || this.only.role !== undefined || belongsTo(value, this.only.value); }

  // By value, the strokes that it takes. An edge whose ends agree is one stroke, and else each end has its half.
  strokesOf(ends) {
    const strokes = new Map([[null, []]]), shown = (value) => (this.isShown(value) ? value : null);
    for (let end = 0; end < ends.length; end += 2) {
      const a = shown(ends[end]), b = shown(ends[end + 1]);
      if (a === TAIL && (b === HEAD || b === null) || (a === null && b === HEAD)) addTo(strokes, TAIL, [end, 1]);
      else if (b === TAIL && (a === HEAD || a === null) || (b === null && a === HEAD)) addTo(strokes, TAIL, [end + 1, 1]);
      else if (a === b) addTo(strokes, a, [end, 1]);
      else addTo(strokes, a, [end, 0.5]), addTo(strokes, b, [end + 1, 0.5]);
    }
    return strokes;
  }

  // The arrows of parallel edges would cover each other at the vertex, so they stand in the middle.
  arrowSpot(end) {
    return this.spot(end, this.bends[end >> 1] !== null ? 0.6 : 1 - (this.radius + 3) / this.spot(end, 0).length);
  }

  drawEdges(pen, ends) {
    for (const [value, strokes] of this.strokesOf(ends)) {
      const { color, dash } = this.colors.ofValue(value), isThin = value === null || value === TAIL;
      const width = isThin ? Math.min(this.lineWidth, Math.max(1, (value ? 0.7 : 0.45) * this.lineWidth)) : this.lineWidth;
      Object.assign(pen, { strokeStyle: color, lineWidth: width, globalAlpha: value === null && this.only ? 0.4 : 1 });
      pen.setLineDash(dash.map((length) => length * Math.max(2, width)));
      for (const [end, share] of strokes) this.stroke(pen, end, share);
      if (value !== TAIL) continue;
      for (const [end, share] of strokes) if (share === 1) MARKS.arrow(pen, this.arrowSpot(end), 3 + 3.4 * this.lineWidth);
    }
  }

  // Most steps change no edge, so the edges have a canvas of their own, which is drawn only when it is out of date.
  paintEdges(pen, ends, width, height) {
    const look = JSON.stringify([this.view, this.only, this.canvas.width, this.canvas.height]);
    if (look !== this.drawnLook || ends.some((value, end) => value !== this.drawnEnds[end])) {
      this.edgeLayer = layerOf(this.canvas, this.edges.length, (layerPen) => this.drawEdges(layerPen, ends));
      Object.assign(this, { drawnLook: look, drawnEnds: ends.slice() });
    }
    pen.drawImage(this.edgeLayer, 0, 0, width, height);
  }

  // A glow under every edge would single out none.
  glowingEdges({ changed }) { return changed.size <= Math.min(500, Math.max(4, this.edges.length / 3)) ? [...changed] : []; }

  drawHighlights(pen, scene) {
    Object.assign(pen, { strokeStyle: GLOW, lineWidth: 4 + 3 * this.lineWidth });
    for (const edge of this.glowingEdges(scene)) this.stroke(pen, 2 * edge);
    pen.strokeStyle = "#f3a9b4";
    for (const edge of scene.damagedEdges) this.stroke(pen, 2 * edge);
  }

  isEdgeShown(ends, end) { return this.isShown(ends[end]) || this.isShown(ends[end ^ 1]); }

  drawMessages(pen, { ends, messages }) {
    const size = this.markSize, ink = messages.length > this.edges.length / 2 ? "#7c8594" : INK; // A flood must not drown the state.
    for (const { kind, place } of messages) {
      if (kind === LOST) MARKS.lost(pen, this.spot(place, 0.42, size + 1), size);
      else if (this.showsMessages && this.isEdgeShown(ends, place)) MARKS.message(pen, this.spot(place, 0.45, size), size, ink);
    }
  }

  drawEdgeMarks(pen, { ends, cut, struck }) {
    const size = this.markSize, conflicts = [];
    for (let end = 0; end < ends.length; end += 2) if (inConflict(ends[end], ends[end + 1]) && this.isEdgeShown(ends, end)) conflicts.push(end);
    for (const end of conflicts) {
      const at = this.spot(end, 0.5);
      if (conflicts.length <= MANY_LINES / 10) MARKS.conflict(pen, at, size - 0.5);
      else Object.assign(pen, { fillStyle: "#f0e442" }).fillRect(at.x - 1, at.y - 1, 2, 2);
    }
    for (const edge of cut) MARKS.cut(pen, this.spot(2 * edge, 0.5), size + 3);
    for (const { edge } of struck.filter(isHindrance)) if (edge !== undefined) MARKS.hindered(pen, this.spot(2 * edge, 0.5), size);
  }

  // A vertex whose children differ in role has a slice for each.
  drawRoles(pen, at, roles) {
    if (roles.length === 1) {
      const { color, shape } = this.colors.ofRole(roles[0]);
      return MARKS.dot(pen, at, this.radius, color, shape);
    }
    roles.forEach((role, i) => {
      pen.fillStyle = this.colors.ofRole(role).color;
      pen.beginPath();
      pen.moveTo(at.x, at.y);
      pen.arc(at.x, at.y, this.radius + 1, (2 * Math.PI * i) / roles.length, (2 * Math.PI * (i + 1)) / roles.length);
      pen.fill();
    });
  }

  drawVertex(pen, scene, v) {
    const at = this.points[v], { radius, only } = this, value = scene.values[v], roles = scene.roles[v]?.split("\n") ?? [];
    const isLeftOut = only && (only.role === undefined ? value !== null && !this.isShown(value) : !roles.includes(only.role));
    pen.globalAlpha = isLeftOut ? 0.15 : 1;
    if (scene.hostLost.has(v)) MARKS.hostLost(pen, at, radius + 8);
    if (scene.awake?.has(v)) MARKS.awake(pen, at, 1.5 * radius);
    if (roles.length) this.drawRoles(pen, at, roles);
    else if (value !== null) MARKS.dot(pen, at, radius, this.colors.ofValue(value).color);
    else MARKS.dot(pen, at, 0.7 * radius, "#8a93a3", "circle", "#fff");
    pen.globalAlpha = 1;
    if (scene.dead.has(v)) MARKS.dead(pen, at, radius + 1);
    if (scene.rebuilt.has(v)) MARKS.rebuilt(pen, at, radius + 7);
    if (v === this.selected) MARKS.ring(pen, at, radius + 11, ARROW);
  }

  // Points that a name must not cover: the vertices, and the places at which arrowheads stand.
  obstacles(isInView) {
    const points = this.points.filter(isInView).map(({ x, y }) => ({ x, y, reach: 1.5 * this.radius }));
    const size = 3 + 3.4 * this.lineWidth;
    for (let end = 0; end < 2 * this.edges.length; end++) {
      const at = this.arrowSpot(end);
      if (this.directed[end] && isInView(at)) points.push({ x: at.x - (at.dx * size) / 2, y: at.y - (at.dy * size) / 2, reach: size / 2 });
    }
    return points;
  }

  // Each name takes the first free place around its vertex. A name that has none is left to the pointer.
  drawNames(pen, scene, width, height) {
    const isInView = ({ x, y }) => x > 0 && x < width && y > 0 && y < height;
    this.nameBoxes = [];
    if (this.points.filter(isInView).length > 80) return;
    this.directed = scene.ends.map((value, end) => value === TAIL || scene.ends[end ^ 1] === HEAD);
    const obstacles = this.obstacles(isInView);
    Object.assign(pen, { font: "12px system-ui, sans-serif", fillStyle: INK, strokeStyle: "#fff", lineWidth: 3, lineJoin: "round", textAlign: "center" });
    this.points.forEach((at, v) => {
      if (!isInView(at)) return;
      const text = this.labels[v].slice(0, 18) + (scene.values[v] === null ? "" : `: ${scene.values[v].slice(0, 12)}`);
      const half = pen.measureText(text).width / 2 + 1, gap = 1.5 * this.radius + 1;
      const isFree = ({ x, y }) => x > half && x < width - half &&
        obstacles.every((o) => Math.abs(o.x - x) > half + o.reach || Math.abs(o.y - y) > 6 + o.reach) &&
        this.nameBoxes.every((box) => Math.abs(box.x - x) > half + box.half || Math.abs(box.y - y) > 12);
      const around = [[0, -1], [0, 1], [1, 0], [-1, 0], [0.8, -1], [-0.8, -1], [0.8, 1], [-0.8, 1]];
      const box = [gap, gap + 13].flatMap((far) => around.map(([a, b]) => ({ x: at.x + a * (far + half), y: at.y + b * (far + 6), half }))).find(isFree);
      if (!box) return;
      this.nameBoxes.push(box);
      pen.strokeText(text, box.x, box.y + 4);
      pen.fillText(text, box.x, box.y + 4);
    });
  }

  show(scene) {
    const { pen, width, height } = freshContext(this.canvas);
    this.fit(width, height);
    this.drawHighlights(pen, scene);
    this.paintEdges(pen, scene.ends, width, height);
    if (scene.messages.length <= MANY_LINES) this.drawMessages(pen, scene);
    else pen.drawImage(layerOf(this.canvas, Infinity, (layerPen) => this.drawMessages(layerPen, scene)), 0, 0, width, height);
    this.drawEdgeMarks(pen, scene);
    this.points.forEach((_, v) => this.drawVertex(pen, scene, v));
    for (const { v } of scene.struck.filter(isHindrance)) if (v !== undefined) MARKS.hindered(pen, this.points[v], this.radius);
    for (const v of scene.damagedVertices) MARKS.ring(pen, this.points[v], this.radius + 5);
    this.drawNames(pen, scene, width, height);
  }

  vertexAt(x, y) {
    const distances = this.points.map((at) => Math.hypot(at.x - x, at.y - y)), least = Math.min(...distances);
    return least < 14 ? distances.indexOf(least) : -1;
  }
}
