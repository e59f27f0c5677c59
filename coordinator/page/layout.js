// Places vertices so that their distances on the page follow those in the graph: stress minimisation by
// stochastic gradient descent. It is seeded, so a graph always looks the same.

// Vertices with no path between them count as just over the diameter apart.
function hopMatrix(count, edges) {
  const neighbors = Array.from({ length: count }, () => []);
  for (const [u, v] of edges) {
    neighbors[u].push(v);
    neighbors[v].push(u);
  }
  const hops = new Uint16Array(count * count);
  let diameter = 1;
  for (let source = 0; source < count; source++) {
    const row = hops.subarray(source * count, (source + 1) * count), queue = [source];
    for (let next = 0; next < queue.length && queue.length < count; next++) {
      const around = neighbors[queue[next]], distance = row[queue[next]] + 1;
      for (let i = 0; i < around.length; i++) {
        const v = around[i];
        if (row[v] || v === source) continue;
        row[v] = distance;
        diameter = Math.max(diameter, row[v]);
        queue.push(v);
      }
    }
  }
  const apart = Math.ceil(0.6 * diameter) + 1;
  for (let i = 0; i < hops.length; i++) hops[i] ||= apart;
  return { hops, diameter };
}

function layOut(count, edges) {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const { hops, diameter } = hopMatrix(count, edges);
  const x = Float64Array.from({ length: count }, random), y = x.map(random);
  const order = Uint32Array.from(x.keys()), passes = count > 600 ? 10 : 60;
  for (let pass = 0; pass < passes; pass++) {
    const step = diameter ** 2 * (0.01 / diameter ** 2) ** (pass / (passes - 1));
    for (let i = 1; i < count; i++) {
      const j = Math.floor(random() * (i + 1));
      [order[i], order[j]] = [order[j], order[i]];
    }
    for (let shift = 1; 2 * shift <= count; shift++) {
      for (let i = 0; i < count; i++) {
        const u = order[i], v = order[(i + shift) % count], wanted = hops[u * count + v];
        const dx = x[u] - x[v], dy = y[u] - y[v], length = Math.sqrt(dx * dx + dy * dy) || 1e-9;
        const move = (Math.min(1, step / (wanted * wanted)) * (length - wanted)) / (2 * length);
        x[u] -= move * dx;
        y[u] -= move * dy;
        x[v] += move * dx;
        y[v] += move * dy;
      }
    }
  }
  return alongMainAxis(x, y);
}

// Turns the picture so that it is widest from left to right.
function alongMainAxis(x, y) {
  const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
  const cx = mean(x), cy = mean(y), points = Array.from(x, (_, v) => [x[v] - cx, y[v] - cy]);
  const angle = Math.atan2(mean(points.map(([a, b]) => 2 * a * b)), mean(points.map(([a, b]) => a * a - b * b))) / 2;
  const cos = Math.cos(angle), sin = Math.sin(angle);
  return points.map(([a, b]) => [a * cos + b * sin, b * cos - a * sin]);
}
