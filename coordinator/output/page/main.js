// Fills the page from its data. Labels only ever go in as text.

const data = JSON.parse(document.getElementById("data").textContent), { report, rounds } = data;
const byId = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString("en");
const MOST_ROWS = 200;

function add(parent, tag, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function say(id, text) {
  Object.assign(byId(id), { textContent: text, hidden: !text });
}

function list(id, pairs) {
  for (const [name, value, meaning] of pairs.filter(([, value]) => value !== undefined && value !== null)) {
    add(byId(id), "dt", name);
    add(byId(id), "dd", number(value));
    if (meaning) add(byId(id), "dd", meaning).className = "meaning soft";
  }
}

function keys(id, pairs) {
  byId(id).replaceChildren();
  for (const [color, text] of pairs) {
    const key = Object.assign(add(byId(id), "span", text), { className: "key" });
    key.style.setProperty("--color", color);
  }
}

function table(title, header, rows, open) {
  if (!rows.length) return;
  const box = Object.assign(add(byId("tables"), "details"), { open });
  add(box, "summary", `${title} (${rows.length > MOST_ROWS ? `${MOST_ROWS} of ` : ""}${number(rows.length)})`);
  const body = add(box, "table");
  [header, ...rows.slice(0, MOST_ROWS)].forEach((cells, i) => {
    const row = add(body, "tr");
    for (const cell of cells) add(row, i ? "td" : "th", cell ?? "");
  });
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
  say("title", document.title);
  say("subtitle", [
    report.method && `method ${report.chosen_method ?? report.method}`, `${number(graph.vertices)} vertices`,
    `${number(graph.edges)} edges`, `Δ = ${number(graph.max_degree)}`, `ε = ${report.eps}`, `seed ${report.seed}`,
  ].filter(Boolean).join(" · "));
  const [words, style] = verdictBadge();
  say("verdict", words);
  byId("verdict").className = style;
  say("error", report.error);
  say("promise", [data.guarantee ?? (failed ? "There is no result." : ""), report.note].filter(Boolean).join("; "));
  list("achievement", [[data.measure, report.achieved], ["bound", report.bound], ["optimum", report.optimum],
    ["damaged vertices", report.damage?.vertices?.length], ["damaged edges", report.damage?.edges?.length]]);
}

function showCosts() {
  list("rounds", [
    ["LOCAL rounds", report.local_rounds, "The time in a network with only a common clock."],
    ["global waits", report.global_waits, "Times the coordinator said that all was quiet, which no vertex can know. A run with none is pure LOCAL."],
    ["executed rounds", report.rounds, "Rounds in which every vertex sleeps are skipped."]]);
  list("cost", [["messages", report.messages], ["bytes in all", report.bytes], ["bytes in the largest message", report.max_message_bytes],
    ["processes", report.processes], ["hosts", report.hosts], ["restarts", report.restarts || null],
    ["seconds", Number(report.seconds.total.toFixed(2))]]);
  const counters = Object.entries(report.counters).filter(([, value]) => value);
  list("counters", counters);
  if (!counters.length) byId("counter-box").remove();
  keys("phases", [...report.phases.map((phase, i) => [phaseColor(i), phase.name]),
    ...(report.faults.length ? [[DAMAGE, "▼ faults"]] : [])]);
}

function showTables() {
  const edge = (item) => `${item.source} – ${item.target}${item.copy ? ` (copy ${item.copy})` : ""}`;
  const place = (item) => item.vertex ?? (item.source ? edge(item) : item.host ? `host ${item.host}` : `${item.edges} edges`);
  const damage = [...(report.damage?.vertices ?? []), ...(report.damage?.edges ?? [])];
  table("Damage", ["place", "state", "hops from a fault"], damage.map((d) => [place(d), d.state, d.hops]), true);
  table("Faults", ["round", "fault", "place", "messages"], report.faults.map((f) => [f.round, f.spec, place(f), f.messages]), true);
  table("Phases", ["phase", "executed rounds", "messages"], report.phases.map((p) => [p.name, number(p.rounds), number(p.messages)]));
  if (!data.drawing) return;
  const { labels, edges, values, shape } = data.drawing, ends = (i) => edges[i].map((v) => labels[v]);
  if (shape === "vertex") table("Result", ["vertex", "value"], values.map((value, v) => [labels[v], value]));
  else table("Result", ["source", "target", shape], values.map((value, i) => [...ends(i), shape === "direction" ? value && "→" : value]));
}

function resultKeys({ shape, values, hasDamage }) {
  const distinct = [...new Set(values)].filter((value) => value !== null).sort((a, b) => a - b);
  const named = distinct.slice(0, 12).map((value) => [colorOf(value), value]);
  if (distinct.length > 12) named.push([FAINT, `and ${number(distinct.length - 12)} more`]);
  return [...(shape === "direction" ? [[ARROW, "from source to target"]] : named), ...(hasDamage ? [[DAMAGE, "wrong or undecided"]] : [])];
}

function followPointer(drawing) {
  byId("graph").onmousemove = byId("graph").onmouseleave = (event) => {
    const v = event.type === "mousemove" ? drawing.vertexAt(event.offsetX, event.offsetY) : -1;
    say("tip", v < 0 ? "" : drawing.labels[v] + (drawing.shape === "vertex" ? `: ${drawing.values[v] ?? "none"}` : ""));
    Object.assign(byId("tip").style, { left: `${event.offsetX + 28}px`, top: `${event.offsetY}px` });
  };
}

// The slider's last place is the result.
function startPlayer(drawing, chart) {
  const slider = byId("slider"), playable = rounds.filter((round) => round[3]).length;
  let timer = null;
  function show() {
    const index = Number(slider.value), round = index < playable ? rounds[index] : null;
    drawing.show(round);
    chart.show(round ? index : Infinity);
    keys("legend", round ? [[AWAKE, "awake"], [SPOKE, "carried a message"]] : resultKeys(drawing));
    say("moment", round ? `round ${number(index + 1)} · ${report.phases[round[2]].name} · ${number(round[3].length)} awake · ${number(round[1])} messages` : "the result");
  }
  function play(on) {
    clearInterval(timer);
    timer = on && setInterval(() => go(Number(slider.value) + 1), Math.max(30, Math.min(400, 15000 / playable)));
    say("play", on ? "Pause" : "Play");
  }
  function go(index) {
    slider.value = index;
    if (index >= playable) play(false);
    show();
  }
  slider.max = playable;
  slider.oninput = window.onresize = show;
  byId("chart").onclick = (event) => go(chart.indexAt(event.offsetX));
  byId("play").onclick = () => {
    play(!timer);
    if (timer && Number(slider.value) === playable) go(0);
  };
  if (playable < report.rounds) say("note", `The slider plays the first ${number(playable)} of ${number(report.rounds)} executed rounds.`);
  go(playable);
}

showVerdict();
showCosts();
showTables();
const chart = new Chart(byId("chart"), rounds, report.faults);
if (data.drawing) {
  const drawing = new Drawing(byId("graph"), data.drawing);
  followPointer(drawing);
  startPlayer(drawing, chart);
} else {
  byId("picture").hidden = byId("player").hidden = true;
  document.querySelector("main").className = "plain";
  say("note", `The graph is too large to draw: the limits are 2,500 vertices and 100,000 edges. The chart has ${number(rounds.length)} of ${number(report.rounds)} executed rounds.`);
  (window.onresize = () => chart.show(Infinity))();
}
