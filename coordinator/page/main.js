// Fills the page from its data.

const data = JSON.parse(byId("data").textContent), { report, rounds } = data;
const faultRounds = new Set([...report.faults, ...(report.lost_hosts ?? [])].map(({ round }) => round));
const MOST_ROWS = 200;

function addTerms(id, pairs) {
  for (const [name, value, meaning] of pairs.filter(([, value]) => value !== undefined && value !== null)) {
    add(byId(id), "dt", name);
    add(byId(id), "dd", number(value));
    if (meaning) add(byId(id), "dd", meaning, "meaning soft");
  }
}

function addTable(title, header, rows, open) {
  if (!rows.length) return;
  const box = Object.assign(add(byId("tables"), "details"), { open });
  add(box, "summary", `${title} (${rows.length > MOST_ROWS ? `${MOST_ROWS} of ` : ""}${number(rows.length)})`);
  const body = add(box, "table");
  addRow(body, header, "th");
  for (const cells of rows.slice(0, MOST_ROWS)) addRow(body, cells);
}

function verdictBadge() {
  if (data.status > 1) return ["Run failed", "bad"];
  if (report.verified === null) return ["Not checked", ""];
  if (!report.verified) return ["✗ Guarantee broken", "bad"];
  return data.nothingPromised ? ["Nothing was promised", ""] : ["✓ Verified", "good"];
}

function showVerdict() {
  const { graph } = report, failed = data.status > 1;
  document.title = `${report.problem} on ${data.graphName}`;
  setText("title", document.title);
  setText("subtitle", [
    report.method && `method ${report.chosen_method ?? report.method}`, `${number(graph.vertices)} vertices`,
    `${number(graph.edges)} edges`, `Δ = ${number(graph.max_degree)}`, `ε = ${report.eps}`, `seed ${report.seed}`,
  ].filter(Boolean).join(" · "));
  const [words, style] = verdictBadge();
  setText("verdict", words);
  byId("verdict").className = style;
  setText("error", report.error);
  setText("promise", [data.guarantee ?? (failed ? "There is no result." : ""), report.note].filter(Boolean).join("; "));
  const knownDamage = report.damage?.known ? report.damage : undefined;
  addTerms("achievement", [[data.measure, report.achieved], ["bound", report.bound], ["optimum", report.optimum],
    ["damaged vertices", knownDamage?.vertices.length], ["damaged edges", knownDamage?.edges.length]]);
}

function showCosts() {
  addTerms("rounds", [
    ["LOCAL rounds", report.local_rounds,
      report.global_waits ? "Not the time of a real network, as each global wait counts as one round." : "The time in a network with only a common clock."],
    ["global waits", report.global_waits, "Times the coordinator said that all was quiet, which no vertex can know. A run with none is pure LOCAL."],
    ["executed rounds", report.rounds, "Rounds in which every vertex sleeps are skipped."]]);
  addTerms("cost", [["messages", report.messages], ["bytes in all", report.bytes], ["bytes in the largest message", report.max_message_bytes],
    ["processes", report.processes], ["hosts", report.hosts], ["restarts", report.restarts || null],
    ["seconds", Number(report.seconds.total.toFixed(2))]]);
  const counters = Object.entries(report.counters).filter(([, value]) => value);
  addTerms("counters", counters);
  if (!counters.length) byId("counter-box").remove();
  const addPhaseKey = (text, color) => add(byId("phases"), "span", text, "phase-key").style.setProperty("--color", color);
  report.phases.forEach((phase, i) => addPhaseKey(phase.name, phaseColor(i)));
  if (faultRounds.size) addPhaseKey("▼ faults", DAMAGE);
}

function placeOf(item) {
  const edge = () => `${item.source} – ${item.target}${item.copy ? ` (copy ${item.copy})` : ""}`;
  return item.vertex ?? item.host ?? (item.source ? edge() : `${item.edges} edges`);
}

function showResultTables({ labels, edges, ofVertices, ofEdges }) {
  if (ofVertices) addTable("Result by vertex", ["vertex", "value"], ofVertices.values.map((value, v) => [labels[v], value]));
  if (!ofEdges) return;
  const spell = (value) => (ofEdges.shape === "direction" ? { 0: "→", 1: "←" }[value] : value);
  addTable("Result by edge", ["source", "target", ofEdges.shape], ofEdges.values.map((value, i) => [...edges[i].map((v) => labels[v]), spell(value)]));
}

function showTables() {
  const damage = [...(report.damage?.vertices ?? []), ...(report.damage?.edges ?? [])];
  addTable("Damage", ["place", "state", "hops from a fault"], damage.map((d) => [placeOf(d), d.state, d.hops]), true);
  addTable("Faults", ["round", "fault", "place", "messages"], report.faults.map((f) => [f.round, f.spec, placeOf(f), f.messages]), true);
  addTable("Lost hosts", ["round", "host", "cause"], (report.lost_hosts ?? []).map((h) => [h.round, h.name, h.cause]), true);
  addTable("Phases", ["phase", "executed rounds", "messages", "in the paper", "what happens"],
    report.phases.map((p) => [p.name, number(p.rounds), number(p.messages), ...describePhase(p.name, report)]));
  if (data.drawing) showResultTables(data.drawing);
}

// Each part is a pair: for how many rounds the trace has it, and its name.
function describeLimits(parts) {
  const cut = parts.filter(([count]) => count < report.rounds).map(([count, what]) => `${what} after round ${number(count)}`);
  return cut.length ? `Of ${number(report.rounds)} executed rounds, the page leaves out ${cut.join(", and ")}.` : "";
}

async function start() {
  const chart = new Chart(byId("chart"), rounds, faultRounds), charted = [rounds.length, "the chart"];
  new ResizeObserver(() => chart.show(window.player?.scene.step ?? Infinity)).observe(byId("chart"));
  if (data.drawing) {
    const history = await History.open(data.drawing, report, rounds.map(([clock]) => clock));
    for (const round of history.traffic.lossyRounds) faultRounds.add(round);
    setText("note", describeLimits([[history.traffic.steps, "the messages"], [history.steps, "the states"], charted]));
    window.player = new Player(data, history, chart);
  } else {
    byId("picture").hidden = byId("controls").hidden = true;
    document.querySelector("main").className = "plain";
    setText("note", `The graph is too large to draw: the limits are 2,500 vertices and 100,000 edges. ${describeLimits([charted])}`);
  }
}

showVerdict();
showCosts();
showTables();
window.started = start();
