// Draws a scene of history.js.

// By edge, how far its middle lies to one side of the straight line, from -1 to 1, so that parallel edges fan out.
// An edge without a parallel gets null.
function bendsOf(edges) {
  const bundles = new Map(), bends = edges.map(() => null);
  edges.forEach(([u, v], edge) => addTo(bundles, u < v ? `${u} ${v}` : `${v} ${u}`, edge));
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

function traceShape(ctx, shape, x, y, radius) {
  const [corners, turn, scale] = { square: [4, 0.125, 1.3], diamond: [4, 0, 1.35], triangle: [3, -0.25, 1.45] }[shape] ?? [0];
  if (!corners) ctx.arc(x, y, radius, 0, 2 * Math.PI);
  for (let i = 0; i < corners; i++) {
    const angle = 2 * Math.PI * (turn + i / corners);
    ctx.lineTo(x + scale * radius * Math.cos(angle), y + scale * radius * Math.sin(angle));
  }
  ctx.closePath();
}

// The symbols, which the legend draws too. Each takes a spot: a point, and the direction of travel there.
const MARKS = {
  arrow(ctx, { x, y, dx, dy }, size, color = ARROW) {
    ctx.fillStyle = ctx.strokeStyle = color;
    ctx.beginPath();
    ctx.moveTo(x, y);
    for (const side of [-0.4, 0.4]) ctx.lineTo(x - size * (dx - side * dy), y - size * (dy + side * dx));
    ctx.lineTo(x, y);
    ctx.fill();
  },
  message(ctx, { x, y, dx, dy }, size, color = INK) {
    Object.assign(ctx, { strokeStyle: color, lineWidth: size > 4 ? 1.3 : 1 });
    ctx.beginPath();
    ctx.moveTo(x - 2.2 * size * dx, y - 2.2 * size * dy);
    ctx.lineTo(x, y);
    ctx.moveTo(x - size * (0.8 * dx - 0.5 * dy), y - size * (0.8 * dy + 0.5 * dx));
    ctx.lineTo(x, y);
    ctx.lineTo(x - size * (0.8 * dx + 0.5 * dy), y - size * (0.8 * dy - 0.5 * dx));
    ctx.stroke();
  },
  cross(ctx, { x, y }, size, width = 2) {
    Object.assign(ctx, { strokeStyle: DAMAGE, lineWidth: width });
    ctx.beginPath();
    for (const side of [-size, size]) ctx.moveTo(x - size, y - side), ctx.lineTo(x + size, y + side);
    ctx.stroke();
  },
  lost(ctx, at, size) {
    MARKS.message(ctx, at, size, DAMAGE);
    MARKS.cross(ctx, { x: at.x + size * at.dx, y: at.y + size * at.dy }, 0.8 * size, 2.5);
  },
  mishap(ctx, at, size, kind) {
    const color = MISHAPS.get(kind)[1];
    MARKS.dot(ctx, at, size + 2, "#fff", { [HELD]: "square", [FORGED]: "diamond", [COPY]: "triangle" }[kind], color, 2);
    MARKS.message(ctx, at, size - 1, color);
  },
  cut(ctx, { x, y, dx, dy }, size) {
    Object.assign(ctx, { strokeStyle: DAMAGE, lineWidth: 2.5 });
    ctx.beginPath();
    for (const along of [-3, 3]) {
      ctx.moveTo(x + along * dx - size * dy, y + along * dy + size * dx);
      ctx.lineTo(x + along * dx + size * dy, y + along * dy - size * dx);
    }
    ctx.stroke();
  },
  dot(ctx, { x, y }, size, fill, shape = "circle", outline = INK, width = 1) {
    Object.assign(ctx, { fillStyle: fill, strokeStyle: outline, lineWidth: width });
    ctx.beginPath();
    traceShape(ctx, shape, x, y, size);
    ctx.fill();
    ctx.stroke();
  },
  ring(ctx, at, size, color = DAMAGE, dash = []) {
    ctx.setLineDash(dash);
    MARKS.dot(ctx, at, size, "#0000", "circle", color, 2.2);
    ctx.setLineDash([]);
  },
  conflict(ctx, at, size) {
    MARKS.dot(ctx, at, size, "#f0e442", "diamond");
    Object.assign(ctx, { fillStyle: INK, textAlign: "center", font: `bold ${1.7 * size}px sans-serif` });
    if (size > 4) ctx.fillText("!", at.x, at.y + 0.6 * size);
  },
  dead(ctx, at, size) {
    MARKS.dot(ctx, at, size, "#fff", "circle", DAMAGE);
    MARKS.cross(ctx, at, size, 3);
  },
  awake(ctx, at, size) { MARKS.dot(ctx, at, size, "#0000", "circle", INK, 1.4); },
  rebuilt(ctx, at, size) { MARKS.ring(ctx, at, size, DAMAGE, [4, 3]); },
  rebooted(ctx, at, size) { MARKS.ring(ctx, at, size, "#0072b2", [2, 2]); },
  hostLost(ctx, at, size) { MARKS.dot(ctx, at, size, "#c1001f22", "square", DAMAGE); },
  delayed(ctx, at, size) { MARKS.dot(ctx, at, size, "#fff", "triangle", DAMAGE, 2); },
};

// These faults cost only time, and share one symbol. The other faults have symbols of their own.
const onlyDelays = (fault) => ["pause", "reset", "corrupt", "delay"].includes(fault.kind);

const MANY_LINES = 3000;

// Returns a canvas of the same size as `like`, filled by `draw`. `lines` says about how many lines that draws.
function layerOf(like, lines, draw) {
  const layer = Object.assign(document.createElement("canvas"), { width: like.width || 1, height: like.height || 1 });
  const ctx = lines > MANY_LINES ? new PixelContext(layer.width, layer.height) : layer.getContext("2d");
  ctx.scale?.(window.devicePixelRatio, window.devicePixelRatio);
  draw(ctx);
  ctx.copyTo?.(layer);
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
  stroke(ctx, end, share = 1) {
    const pieces = this.bends[end >> 1] ? 12 : 1;
    ctx.beginPath();
    for (let i = 0; i <= pieces; i++) {
      const { x, y } = this.spot(end, (share * i) / pieces);
      ctx.lineTo(x, y);
    }
    ctx.stroke();
  }

  isShown(value) { return this.only === null || this.only.role !== undefined || belongsTo(value, this.only.value); }

  // Maps each value to its strokes. An edge whose ends agree is one stroke. Otherwise each end draws its own half.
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

  drawEdges(ctx, ends) {
    for (const [value, strokes] of this.strokesOf(ends)) {
      const { color, dash } = this.colors.ofValue(value), isThin = value === null || value === TAIL;
      const width = isThin ? Math.min(this.lineWidth, Math.max(1, (value ? 0.7 : 0.45) * this.lineWidth)) : this.lineWidth;
      Object.assign(ctx, { strokeStyle: color, lineWidth: width, globalAlpha: value === null && this.only ? 0.4 : 1 });
      ctx.setLineDash(dash.map((length) => length * Math.max(2, width)));
      for (const [end, share] of strokes) this.stroke(ctx, end, share);
      if (value !== TAIL) continue;
      for (const [end, share] of strokes) if (share === 1) MARKS.arrow(ctx, this.arrowSpot(end), 3 + 3.4 * this.lineWidth);
    }
  }

  // Most steps change no edge, so the edges have a canvas of their own, which is drawn only when it is out of date.
  paintEdges(ctx, ends, width, height) {
    const look = JSON.stringify([this.view, this.only, this.canvas.width, this.canvas.height]);
    if (look !== this.drawnLook || ends.some((value, end) => value !== this.drawnEnds[end])) {
      this.edgeLayer = layerOf(this.canvas, this.edges.length, (layerCtx) => this.drawEdges(layerCtx, ends));
      Object.assign(this, { drawnLook: look, drawnEnds: ends.slice() });
    }
    ctx.drawImage(this.edgeLayer, 0, 0, width, height);
  }

  // Changed edges glow only while they are few, because a glow under most edges would show nothing.
  glowingEdges({ changed }) { return changed.size <= Math.min(500, Math.max(4, this.edges.length / 3)) ? [...changed] : []; }

  drawHighlights(ctx, scene) {
    Object.assign(ctx, { strokeStyle: GLOW, lineWidth: 4 + 3 * this.lineWidth });
    for (const edge of this.glowingEdges(scene)) this.stroke(ctx, 2 * edge);
    ctx.strokeStyle = "#f3a9b4";
    for (const edge of scene.damagedEdges) this.stroke(ctx, 2 * edge);
  }

  isEdgeShown(ends, end) { return this.isShown(ends[end]) || this.isShown(ends[end ^ 1]); }

  drawMessages(ctx, { ends, messages }) {
    const size = this.markSize, ink = messages.length > this.edges.length / 2 ? "#7c8594" : INK; // Many messages are paler, so that the edges stay visible.
    for (const { kind, place } of messages) {
      if (kind === LOST) MARKS.lost(ctx, this.spot(place, 0.42, size + 1), size);
      else if (MISHAPS.has(kind)) MARKS.mishap(ctx, this.spot(place, kind === HELD ? 0.2 : 0.45, size + 1), size, kind);
      else if (this.showsMessages && this.isEdgeShown(ends, place)) MARKS.message(ctx, this.spot(place, 0.45, size), size, ink);
    }
  }

  drawEdgeMarks(ctx, { ends, cut, struck }) {
    const size = this.markSize, conflicts = [];
    for (let end = 0; end < ends.length; end += 2) if (inConflict(ends[end], ends[end + 1]) && this.isEdgeShown(ends, end)) conflicts.push(end);
    for (const end of conflicts) {
      const at = this.spot(end, 0.5);
      if (conflicts.length <= MANY_LINES / 10) MARKS.conflict(ctx, at, size - 0.5);
      else Object.assign(ctx, { fillStyle: "#f0e442" }).fillRect(at.x - 1, at.y - 1, 2, 2);
    }
    for (const edge of cut) MARKS.cut(ctx, this.spot(2 * edge, 0.5), size + 3);
    for (const { edge } of struck.filter(onlyDelays)) if (edge !== undefined) MARKS.delayed(ctx, this.spot(2 * edge, 0.5), size);
  }

  // A vertex whose children differ in role has a slice for each.
  drawRoles(ctx, at, roles) {
    if (roles.length === 1) {
      const { color, shape } = this.colors.ofRole(roles[0]);
      return MARKS.dot(ctx, at, this.radius, color, shape);
    }
    roles.forEach((role, i) => {
      ctx.fillStyle = this.colors.ofRole(role).color;
      ctx.beginPath();
      ctx.moveTo(at.x, at.y);
      ctx.arc(at.x, at.y, this.radius + 1, (2 * Math.PI * i) / roles.length, (2 * Math.PI * (i + 1)) / roles.length);
      ctx.fill();
    });
  }

  drawVertex(ctx, scene, v) {
    const at = this.points[v], { radius, only } = this, value = scene.values[v], roles = scene.roles[v]?.split("\n") ?? [];
    const isLeftOut = only && (only.role === undefined ? value !== null && !this.isShown(value) : !roles.includes(only.role));
    ctx.globalAlpha = isLeftOut ? 0.15 : 1;
    if (scene.hostLost.has(v)) MARKS.hostLost(ctx, at, radius + 8);
    if (scene.awake?.has(v)) MARKS.awake(ctx, at, 1.5 * radius);
    if (roles.length) this.drawRoles(ctx, at, roles);
    else if (value !== null) MARKS.dot(ctx, at, radius, this.colors.ofValue(value).color);
    else MARKS.dot(ctx, at, 0.7 * radius, "#8a93a3", "circle", "#fff");
    ctx.globalAlpha = 1;
    if (scene.dead.has(v)) MARKS.dead(ctx, at, radius + 1);
    if (scene.rebuilt.has(v)) MARKS.rebuilt(ctx, at, radius + 7);
    if (scene.rebooted.has(v)) MARKS.rebooted(ctx, at, radius + 5);
    if (v === this.selected) MARKS.ring(ctx, at, radius + 11, ARROW);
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

  // Each name takes the first free place around its vertex. A name with no free place shows only in the tooltip.
  drawNames(ctx, scene, width, height) {
    const isInView = ({ x, y }) => x > 0 && x < width && y > 0 && y < height;
    this.nameBoxes = [];
    if (this.points.filter(isInView).length > 80) return;
    this.directed = scene.ends.map((value, end) => value === TAIL || scene.ends[end ^ 1] === HEAD);
    const obstacles = this.obstacles(isInView);
    Object.assign(ctx, { font: "12px system-ui, sans-serif", fillStyle: INK, strokeStyle: "#fff", lineWidth: 3, lineJoin: "round", textAlign: "center" });
    this.points.forEach((at, v) => {
      if (!isInView(at)) return;
      const text = this.labels[v].slice(0, 18) + (scene.values[v] === null ? "" : `: ${scene.values[v].slice(0, 12)}`);
      const half = ctx.measureText(text).width / 2 + 1, gap = 1.5 * this.radius + 1;
      const isFree = ({ x, y }) => x > half && x < width - half &&
        obstacles.every((o) => Math.abs(o.x - x) > half + o.reach || Math.abs(o.y - y) > 6 + o.reach) &&
        this.nameBoxes.every((box) => Math.abs(box.x - x) > half + box.half || Math.abs(box.y - y) > 12);
      const around = [[0, -1], [0, 1], [1, 0], [-1, 0], [0.8, -1], [-0.8, -1], [0.8, 1], [-0.8, 1]];
      const box = [gap, gap + 13].flatMap((far) => around.map(([a, b]) => ({ x: at.x + a * (far + half), y: at.y + b * (far + 6), half }))).find(isFree);
      if (!box) return;
      this.nameBoxes.push(box);
      ctx.strokeText(text, box.x, box.y + 4);
      ctx.fillText(text, box.x, box.y + 4);
    });
  }

  show(scene) {
    const { ctx, width, height } = freshContext(this.canvas);
    this.fit(width, height);
    this.drawHighlights(ctx, scene);
    this.paintEdges(ctx, scene.ends, width, height);
    if (scene.messages.length <= MANY_LINES) this.drawMessages(ctx, scene);
    else ctx.drawImage(layerOf(this.canvas, Infinity, (layerCtx) => this.drawMessages(layerCtx, scene)), 0, 0, width, height);
    this.drawEdgeMarks(ctx, scene);
    this.points.forEach((_, v) => this.drawVertex(ctx, scene, v));
    for (const { v } of scene.struck.filter(onlyDelays)) if (v !== undefined) MARKS.delayed(ctx, this.points[v], this.radius);
    for (const v of scene.damagedVertices) MARKS.ring(ctx, this.points[v], this.radius + 5);
    this.drawNames(ctx, scene, width, height);
  }

  vertexAt(x, y) {
    const distances = this.points.map((at) => Math.hypot(at.x - x, at.y - y)), least = Math.min(...distances);
    return least < 14 ? distances.indexOf(least) : -1;
  }
}
