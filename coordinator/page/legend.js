// The legend, which explains every symbol in the scene. A click on a value or a role shows that one alone.

const MOST_VALUES = 20;

function addKey(text, draw, tag = "span") {
  const key = add(byId("legend"), tag, "", "key"), icon = Object.assign(add(key, "canvas"), { width: 48, height: 36 });
  const ctx = icon.getContext("2d");
  ctx.scale(2, 2);
  draw(ctx, { x: 12, y: 9, dx: 1, dy: 0 });
  add(key, "span", text);
  return key;
}

function swatch({ color, dash = [] }, width = 4) {
  return (ctx) => {
    Object.assign(ctx, { strokeStyle: color, lineWidth: width });
    ctx.setLineDash(dash.map((length) => 2.5 * length));
    ctx.stroke(new Path2D("M0 9H24"));
  };
}

function addChoice(text, draw, choice, { only }, choose) {
  const isChosen = only !== null && only.value === choice.value && only.role === choice.role, key = addKey(text, draw, "button");
  key.setAttribute("aria-pressed", isChosen);
  key.title = isChosen ? "Show everything" : "Show this alone";
  key.onclick = () => choose(isChosen ? null : choice);
}

// Values that find no room in the legend can be chosen from a list.
function addFurtherValues(values, choose) {
  const list = add(byId("legend"), "select");
  list.setAttribute("aria-label", "Show one value alone");
  add(list, "option", `${number(values.length)} more`);
  for (const value of values.slice(0, 1000)) add(list, "option", value);
  list.onchange = () => choose({ value: values[list.selectedIndex - 1] });
}

function addValueKeys(scene, drawing, choose) {
  const present = new Set(scene.ends), chosen = drawing.only?.value;
  if (present.has(TAIL) || present.has(HEAD)) addKey("direction", (ctx, at) => (swatch({ color: ARROW }, 2)(ctx), MARKS.arrow(ctx, { ...at, x: 26 }, 12)));
  const values = [...new Set([...present, ...scene.values.filter((_, v) => scene.roles[v] === null)])].filter((value) => value !== null && value[0] !== "\0").sort(byValue);
  for (const value of new Set([...values.slice(0, MOST_VALUES), ...(chosen === undefined ? [] : [chosen])])) {
    const look = drawing.colors.ofValue(value), draw = present.has(value) ? swatch(look) : (ctx, at) => MARKS.dot(ctx, at, 6, look.color);
    addChoice(value.slice(0, 30), draw, { value }, drawing, choose);
  }
  if (values.length > MOST_VALUES) addFurtherValues(values.slice(MOST_VALUES), choose);
}

function showLegend(scene, drawing, choose) {
  byId("legend").replaceChildren();
  addValueKeys(scene, drawing, choose);
  const roles = new Set([...new Set(scene.roles), drawing.only?.role].flatMap((all) => all?.split("\n") ?? []));
  for (const role of [...roles].sort(byValue).slice(0, MOST_VALUES)) {
    const { color, shape } = drawing.colors.ofRole(role);
    addChoice(role, (ctx, at) => MARKS.dot(ctx, at, 6, color, shape), { role }, drawing, choose);
  }
  const has = (kind) => scene.messages.some((message) => message.kind === kind);
  const symbols = [
    [scene.ends.some((value, end) => inConflict(value, scene.ends[end ^ 1])), "the ends differ", (ctx, at) => MARKS.conflict(ctx, at, 6)],
    [drawing.glowingEdges(scene).length, "just changed", swatch({ color: GLOW }, 10)],
    [scene.awake?.size, "awake", (ctx, at) => MARKS.awake(ctx, at, 7)],
    [has(SENT) && drawing.showsMessages, "message", (ctx, at) => MARKS.message(ctx, { ...at, x: 20 }, 7)],
    [has(LOST), "dropped message", (ctx, at) => MARKS.lost(ctx, at, 5)],
    ...[HELD, LATE, COPY, FORGED].map((kind) => [has(kind), `${MISHAPS.get(kind)[0]} message`, (ctx, at) => MARKS.mishap(ctx, at, 5, kind)]),
    [scene.rebooted.size, "rebooted", (ctx, at) => MARKS.rebooted(ctx, at, 7)],
    [scene.cut.size, "cut edge", (ctx, at) => MARKS.cut(ctx, at, 7)],
    [scene.dead.size, "dead", (ctx, at) => MARKS.dead(ctx, at, 6)],
    [scene.rebuilt.size, "restarted", (ctx, at) => MARKS.rebuilt(ctx, at, 7)],
    [scene.hostLost.size, "on a lost host", (ctx, at) => MARKS.hostLost(ctx, at, 7)],
    [scene.struck.some(onlyDelays), "held up by a fault", (ctx, at) => MARKS.delayed(ctx, at, 5)],
    [scene.damagedEdges.length, "wrong or undecided edge", swatch({ color: "#f3a9b4" }, 10)],
    [scene.damagedVertices.length, "wrong or undecided vertex", (ctx, at) => MARKS.ring(ctx, at, 7)],
  ];
  for (const [isPresent, text, draw] of symbols) if (isPresent) addKey(text, draw);
}
