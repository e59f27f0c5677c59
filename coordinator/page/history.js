// Turns the trace into scenes. A scene is all that there is to draw of one step, or of the result.
//
// Steps count from 0: the rounds, and then the last step, in which vertices only read and return.
// An end of an edge is twice the edge, plus 1 at its target. A value is a string, or null for none.

const [ROUND_END, SENT, LOST, HELD, LATE, COPY, FORGED, PORT, VALUE, ROLE, LOG, AWAKE, REBUILT, HOST_LOST] = Array(14).keys(); // frames.h
// What a fault did to a message, and the colour in which that is drawn.
const MISHAPS = new Map([[LOST, ["dropped"]], [HELD, ["held back", "#8a6d00"]], [LATE, ["late", "#d55e00"]], [COPY, ["duplicated", "#0072b2"]], [FORGED, ["forged", "#b000b5"]]]);
const TAIL = "\0tail", HEAD = "\0head"; // No published text has a NUL.

// The items of one trace_stream, by step. A step that a limit cut short is left out.
class Stream {
  constructor(bytes, whole) {
    const from = new Reader(bytes);
    Object.assign(this, { bytes, starts: [0], lossyRounds: new Set() });
    try {
      while (from.more) {
        const kind = from.word();
        if (MISHAPS.has(kind)) this.lossyRounds.add(this.starts.length);
        if (kind === ROUND_END) {
          this.starts.push(from.at);
        } else {
          from.word(), from.word();
          from.skip(from.length());
        }
      }
    } catch (error) {
      if (whole) throw error;
    }
    if (whole) this.starts.push(bytes.length);
    this.steps = this.starts.length - 1;
  }

  items(step) {
    const items = [];
    if (step < 0 || step >= this.steps) return items;
    for (const from = new Reader(this.bytes, this.starts[step]); from.at < this.starts[step + 1]; ) {
      const kind = from.word();
      if (kind !== ROUND_END) items.push({ kind, place: from.word(), leftOut: from.word(), content: from.take(from.length()) });
    }
    return items;
  }
}

function textOf(bytes) {
  let text = "";
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] > 127) return utf8.decode(bytes);
    text += String.fromCharCode(bytes[i]);
  }
  return text;
}

class History {
  static async open(graph, report, clocks) {
    const open = async ({ deflated, whole }) => new Stream(await inflate(deflated), whole);
    const [states, traffic] = await Promise.all([graph.streams.states, graph.streams.traffic].map(open));
    return new History(graph, report, clocks, states, traffic);
  }

  constructor(graph, report, clocks, states, traffic) {
    Object.assign(this, { graph, report, clocks, traffic, steps: states.steps, applied: 0 });
    this.isSplit = (report.verified_as ?? report.problem) === "split";
    const blank = (length) => Array(length).fill(null), { labels, edges } = graph;
    this.now = { [PORT]: blank(2 * edges.length), [VALUE]: blank(labels.length), [ROLE]: blank(labels.length) };
    this.readStates(states);
    this.placeFaults();
  }

  // By step, `changes` has a flat list of kind, place and value, and `notes` has the other items.
  readStates(states) {
    const outputs = new Map(), texts = new Map();
    Object.assign(this, { changes: [], notes: [] });
    for (let step = 0; step < states.steps; step++) {
      const changes = (this.changes[step] = []), notes = (this.notes[step] = []);
      for (const { kind, place, content } of states.items(step)) {
        const text = textOf(content);
        if (kind > ROLE) notes.push({ kind, place, text });
        else changes.push(kind, place, texts.get(text) ?? texts.set(text, text).get(text));
        if (kind === PORT && text[0] === "=") outputs.set(place, text);
      }
    }
    this.findRenumbering(outputs);
    const meanings = { [PORT]: new Map(), [VALUE]: new Map(), [ROLE]: new Map() };
    for (const list of this.changes) {
      for (let i = 0; i < list.length; i += 3) {
        const known = meanings[list[i]], text = list[i + 2];
        if (!known.has(text)) known.set(text, this.meaning(list[i], text));
        list[i + 2] = known.get(text);
      }
    }
    const seen = (kind) => [...meanings[kind].values()].filter((value) => value !== null);
    this.everSeen = { values: [...seen(PORT), ...seen(VALUE)], roles: seen(ROLE).flatMap((roles) => roles.split("\n")) };
  }

  // A verifier numbers the colours or parts of a result without gaps. The page shows those numbers in every round.
  findRenumbering(outputs) {
    const { shape, values } = this.graph.ofEdges ?? {};
    this.renumbered = new Map();
    if (shape !== "color" && shape !== "part") return;
    for (const [end, text] of outputs) if (values[end >> 1] !== null) this.renumbered.set(text.slice(1), values[end >> 1]);
    this.resultValues = new Set(values);
  }

  nameOf(value) { return (this.isSplit && { 0: "red", 1: "blue" }[value]) || value; }

  // frames.h tells how a published value is spelled.
  meaning(kind, text) {
    const mark = text[0], rest = text.slice(1);
    if (!text || kind === ROLE) return text || null;
    if (mark === ">" || mark === "<") return mark === ">" ? TAIL : HEAD;
    if (mark === "@") return this.graph.labels[rest];
    if (mark === "'" || kind === VALUE) return rest;
    if (mark === "=" && this.graph.ofEdges?.shape === "direction") return rest === "1" ? TAIL : HEAD;
    if (this.renumbered.has(rest)) return this.nameOf(this.renumbered.get(rest));
    return this.renumbered.size && this.resultValues.has(rest) ? `${rest} (unused in the end)` : this.nameOf(rest);
  }

  placeFaults() {
    const { labels, edges } = this.graph, vertexOf = new Map(labels.map((label, v) => [label, v])), between = new Map();
    const pair = (u, v) => Math.min(u, v) * labels.length + Math.max(u, v);
    if (this.report.faults.length) edges.forEach(([u, v], edge) => addTo(between, pair(u, v), edge));
    this.faults = this.report.faults.map((fault) => ({
      ...fault,
      v: vertexOf.get(fault.vertex),
      edge: between.get(pair(vertexOf.get(fault.source), vertexOf.get(fault.target)))?.[(fault.copy ?? 1) - 1],
    }));
  }

  // Applies a step's changes by swapping their values with the current ones, so a second call undoes the first.
  swap(step) {
    const list = this.changes[step];
    for (let i = 0; i < list.length; i += 3) {
      const values = this.now[list[i]], earlier = values[list[i + 1]];
      values[list[i + 1]] = list[i + 2];
      list[i + 2] = earlier;
    }
  }

  changedEdges(step) {
    const list = this.changes[step], edges = new Set();
    for (let i = 0; i < list.length; i += 3)
      if (list[i] === PORT && list[i + 2] !== this.now[PORT][list[i + 1]]) edges.add(list[i + 1] >> 1);
    return edges;
  }

  // The places of the faults of one kind that have begun by that round, and have not ended.
  lastingFaults(kind, key, round) {
    const clock = this.clocks[round - 1] ?? this.report.local_rounds;
    const lasts = (fault) => fault.round <= round && !(round > fault.until) && !(clock > fault.until_clock);
    return new Set(this.faults.filter((fault) => fault.kind === kind && lasts(fault)).map((fault) => fault[key]));
  }

  scene(step) {
    while (this.applied <= step) this.swap(this.applied++);
    while (this.applied > step + 1) this.swap(--this.applied);
    const traffic = this.traffic.items(step), notes = this.notes[step], round = step + 1;
    const places = (items, kind) => new Set(items.filter((item) => item.kind === kind).map((item) => item.place));
    const hasTraffic = step < this.traffic.steps, rebuilt = places(notes, REBUILT), hostLost = places(notes, HOST_LOST);
    const struck = this.faults.filter((fault) => fault.round === round);
    const killed = [...hostLost, ...struck.filter((fault) => fault.kind === "kill").map((fault) => fault.v)];
    return {
      step, ends: this.now[PORT], values: this.now[VALUE], roles: this.now[ROLE], changed: this.changedEdges(step),
      awake: hasTraffic ? places(traffic, AWAKE) : null, messages: traffic.filter((item) => item.kind !== AWAKE),
      logs: notes.filter((note) => note.kind === LOG), rebuilt, hostLost, struck, cut: this.lastingFaults("cut", "edge", round),
      dead: new Set([...this.lastingFaults("crash", "v", round), ...killed.filter((v) => !rebuilt.has(v))]),
      rebooted: new Set(struck.filter((fault) => fault.kind === "reboot").map((fault) => fault.v)),
      damagedEdges: [], damagedVertices: [],
    };
  }

  resultEnds() {
    const { shape, values } = this.graph.ofEdges ?? { values: this.graph.edges.map(() => null) };
    return values.flatMap((value) => {
      if (value === null || shape !== "direction") return [this.nameOf(value), this.nameOf(value)];
      return value === "0" ? [TAIL, HEAD] : [HEAD, TAIL];
    });
  }

  result() {
    const { labels, ofVertices, damagedEdges, damagedVertices } = this.graph, none = labels.map(() => null), empty = new Set();
    return {
      step: null, ends: this.resultEnds(), values: ofVertices?.values ?? none, roles: none, changed: empty, awake: null,
      messages: [], logs: [], rebuilt: empty, rebooted: empty, hostLost: empty, struck: [], cut: this.lastingFaults("cut", "edge", Infinity),
      dead: this.lastingFaults("crash", "v", Infinity), damagedEdges, damagedVertices,
    };
  }
}
