// Shows one vertex in one scene: its state, inbox, outbox and log lines.

function describeVertex(scene, v) {
  const facts = [
    scene.roles[v]?.replaceAll("\n", " and "), scene.values[v] !== null && `value ${scene.values[v]}`,
    scene.hostLost.has(v) && "its host was lost", scene.rebuilt.has(v) && "restarted", scene.rebooted.has(v) && "rebooted",
    scene.dead.has(v) ? "dead" : scene.awake && (scene.awake.has(v) ? "awake" : "not awake"),
  ];
  return facts.filter(Boolean).join(" · ");
}

function addVertexTable(title, rows, whenEmpty) {
  const box = add(byId("vertex-lists"), "div");
  box.id = `vertex-${title.toLowerCase()}`;
  add(box, "h2", title);
  const body = add(box, "table");
  if (!rows.length) add(box, "p", whenEmpty, "soft");
  for (const cells of rows) addRow(body, cells);
}

function showVertex(v, scene, history, messageFormat) {
  byId("vertex").hidden = v < 0;
  if (v < 0) return;
  const { labels, edges } = history.graph, vertexAt = (end) => edges[end >> 1][end & 1];
  setText("vertex-name", `Vertex ${labels[v]}`);
  setText("vertex-state", describeVertex(scene, v));
  byId("vertex-lists").replaceChildren();
  const rowsOf = (items, word, ownEnd) => items
    .filter(({ kind, place }) => kind !== AWAKE && vertexAt(place ^ ownEnd) === v).sort((a, b) => a.place - b.place)
    .map((m) => [`${word} ${labels[vertexAt(m.place ^ ownEnd ^ 1)]}`, spellMessage(m, messageFormat) + (MISHAPS.has(m.kind) ? ` (${MISHAPS.get(m.kind)[0]})` : "")]);
  if (scene.step !== null) {
    const none = (step) => (step < history.traffic.steps ? "Empty" : "Left out of the trace");
    addVertexTable("Inbox", rowsOf(history.traffic.items(scene.step - 1), "from", 1), none(scene.step - 1));
    addVertexTable("Outbox", rowsOf(scene.messages, "to", 0), none(scene.step));
    addVertexTable("Log", scene.logs.filter(({ place }) => place === v).map(({ text }) => [text]), "No lines");
  }
  const spell = (value) => (value === TAIL ? "outgoing" : value === HEAD ? "incoming" : value ?? "–");
  const ownEnds = [...scene.ends.keys()].filter((end) => vertexAt(end) === v);
  addVertexTable("Edges", ownEnds.map((end) => [`to ${labels[vertexAt(end ^ 1)]}`, spell(scene.ends[end]) + (scene.cut.has(end >> 1) ? " (cut)" : "")]), "None");
}
