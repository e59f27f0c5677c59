// The controls. A position is a step, or one past the last step for the result.

class Player {
  constructor(data, history, chart) {
    const result = history.result(), { values, roles } = history.everSeen;
    const colors = new Colors([...values, ...new Set(result.ends), ...result.values], roles);
    Object.assign(this, { data, history, chart, result, timer: null, drawing: new Drawing(byId("graph"), data.drawing, colors) });
    byId("slider").max = history.steps;
    this.bindButtons();
    this.bindKeys();
    this.bindPointer();
    window.onresize = () => this.draw();
    const asked = () => (location.hash ? /^#round=(\d+)$/.exec(location.hash)?.[1] : data.openingRound);
    (window.onhashchange = () => this.go(Number(asked() ?? Infinity) - 1))();
  }

  go(position) {
    const { steps } = this.history;
    byId("slider").value = this.position = Math.max(0, Math.min(steps, position));
    this.scene = this.position < steps ? this.history.scene(this.position) : this.result;
    if (this.position === steps) this.play(false);
    this.chart.show(this.scene.step ?? Infinity);
    this.showCaption();
    this.draw();
    // Browsers limit how often the address may change.
    clearTimeout(this.addressTimer);
    const hash = this.position < steps ? `#round=${this.position + 1}` : "#result";
    if (location.protocol === "about:") return; // In a notebook the page has no address.
    this.addressTimer = setTimeout(() => window.history.replaceState(null, "", hash), 150);
  }

  draw() {
    showLegend(this.scene, this.drawing, (only) => this.change({ only }));
    showVertex(this.drawing.selected, this.scene, this.history, this.data.messageFormat);
    this.drawing.show(this.scene);
  }

  change(settings) {
    Object.assign(this.drawing, settings);
    this.draw();
  }

  showCaption() {
    const { step, awake, messages } = this.scene, { rounds, report } = this.data, round = rounds[step];
    const name = round ? report.phases[round[2]].name : "", [title, sentence] = describePhase(name, report);
    const counts = awake ? [`${number(awake.size)} awake`, counted(messages.length, "message")] : ["messages left out"];
    setText("moment", step === null ? "the result" : [round ? `round ${number(step + 1)}` : "the last step", name, ...counts].filter(Boolean).join(" · "));
    const ending = report.error && this.data.status > 1 ? "The run failed here." : "The vertices that are left read their mail and return, which is not counted as a round.";
    setText("phase-title", round ? title || `Phase “${name}”` : step === null ? "The result" : "The last step");
    setText("phase-sentence", round ? sentence : step === null ? "Play the rounds or step with the arrow keys. Click a vertex to look inside, or the legend to show one part alone." : ending);
    setText("strikes", step === null ? "" : this.describeFaults());
  }

  describeFaults() {
    const { step, struck, messages, rebuilt } = this.scene, kinds = new Map();
    for (const fault of struck) if (!["drop", "late", "duplicate", "forge", "byzantine"].includes(fault.kind)) addTo(kinds, fault.kind, fault);
    const howMany = (mishap) => messages.filter(({ kind }) => kind === mishap).length;
    return [
      ...(this.data.report.lost_hosts ?? []).filter(({ round }) => round === step + 1).map(({ name }) => `host ${name} lost`),
      ...[...kinds].map(([kind, faults]) => (faults.length > 1 ? `${kind} × ${faults.length}` : `${kind}: ${placeOf(faults[0])}`)),
      ...[...MISHAPS].map(([kind, [word]]) => howMany(kind) && `${counted(howMany(kind), "message")} ${word}`),
      rebuilt.size && `${counted(rebuilt.size, "vertex", "vertices")} restarted`,
    ].filter(Boolean).join(" · ");
  }

  play(on) {
    clearInterval(this.timer);
    this.timer = on ? setInterval(() => this.go(this.position + 1), 1000 / byId("speed").value) : null;
    setText("play", on ? "Pause" : "Play");
  }

  toggle() {
    if (!this.timer && this.position === this.history.steps) this.go(0);
    this.play(!this.timer);
  }

  stopAt(position) {
    this.play(false);
    this.go(position);
  }

  zoom(factor, x = byId("graph").clientWidth / 2, y = byId("graph").clientHeight / 2) {
    this.drawing.zoomBy(factor, x, y);
    this.drawing.show(this.scene);
  }

  bindButtons() {
    const clicks = {
      first: () => this.stopAt(0), back: () => this.stopAt(this.position - 1), play: () => this.toggle(),
      forward: () => this.stopAt(this.position + 1), last: () => this.stopAt(Infinity),
      "zoom-in": () => this.zoom(1.5), "zoom-out": () => this.zoom(1 / 1.5), "zoom-fit": () => this.zoom(0),
      "vertex-close": () => this.change({ selected: -1 }), chart: (event) => this.stopAt(this.chart.indexAt(event.offsetX)),
      "show-messages": (event) => this.change({ showsMessages: event.target.checked }),
    };
    for (const [id, click] of Object.entries(clicks)) byId(id).onclick = click;
    byId("slider").oninput = (event) => this.stopAt(Number(event.target.value));
    byId("speed").onchange = () => this.play(this.timer !== null);
  }

  bindKeys() {
    const buttons = { ArrowLeft: "back", ArrowRight: "forward", Home: "first", End: "last", " ": "play", "+": "zoom-in", "-": "zoom-out", Escape: "vertex-close" };
    document.onkeydown = (event) => {
      const isTaken = event.key === " " && event.target.matches("button, select, summary, [type=checkbox]");
      if (!buttons[event.key] || isTaken || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      byId(buttons[event.key]).click();
    };
  }

  // Dragging pans the picture, and a click selects a vertex.
  bindPointer() {
    const canvas = byId("graph"), { drawing } = this;
    let press = null;
    canvas.onpointerdown = (event) => {
      press = { x: event.offsetX, y: event.offsetY, view: drawing.view, moved: false };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = ({ offsetX: x, offsetY: y }) => {
      const v = press ? -1 : drawing.vertexAt(x, y);
      setText("tip", v < 0 ? "" : [drawing.labels[v], describeVertex(this.scene, v)].filter(Boolean).join(": "));
      Object.assign(byId("tip").style, { left: `${x + 24}px`, top: `${y + 40}px` });
      if (!press || !(press.moved ||= Math.hypot(x - press.x, y - press.y) > 4)) return;
      drawing.view = { zoom: press.view.zoom, x: press.view.x + x - press.x, y: press.view.y + y - press.y };
      drawing.show(this.scene);
    };
    canvas.onpointerup = (event) => {
      if (press && !press.moved) this.change({ selected: drawing.vertexAt(event.offsetX, event.offsetY) });
      press = null;
    };
    canvas.onpointerleave = () => setText("tip", "");
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, event.offsetX, event.offsetY);
    };
  }
}
