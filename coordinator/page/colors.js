// The look of values and roles. The first colours are Okabe and Ito's and Paul Tol's, which people with colour
// blindness can tell apart. Further values repeat them with dashes, and roles differ in shape as well.

const INK = "#1c2330", FAINT = "#c9ced7", ARROW = "#0072b2", GLOW = "#fbeaa0", DAMAGE = "#c1001f";
const HUES = ["#d55e00", "#0072b2", "#009e73", "#e69f00", "#56b4e9", "#cc79a7", "#332288", "#882255", "#000000"];
const DASHES = [[], [4, 1.5], [1, 1.2]]; // In line widths.
const SHAPES = ["circle", "square", "diamond", "triangle"];

// In a recursive split, the two halves of red get warm hues, and the two halves of blue get cool ones.
const FIXED_HUES = new Map([["red", 0], ["blue", 1], ["red / red", 7], ["red / blue", 3], ["blue / red", 4], ["blue / blue", 6]]);
const FIXED_ROLES = new Map([
  ["source", [INK, "square"]], ["flipped a path", ["#009e73", "square"]], ["full", ["#f0e442", "circle"]], ["needs an edge", ["#e69f00", "circle"]],
  ["took a half-edge", ["#009e73", "triangle"]], ["short", ["#882255", "square"]], ["long", ["#56b4e9", "diamond"]],
  ["good", ["#a6dcc8", "circle"]], ["bad, Type I", [INK, "square"]], ["bad, Type II", ["#cc79a7", "diamond"]],
  ["bad, Type III", ["#d55e00", "circle"]], ["cluster centre", [INK, "diamond"]], ["in a cluster", ["#cc79a7", "circle"]],
]);

const byValue = new Intl.Collator("en", { numeric: true }).compare;

class Colors {
  constructor(values, roles) {
    const ranks = (items) => new Map([...new Set(items)].sort(byValue).map((item, i) => [item, i]));
    this.texts = ranks(values.filter((value) => value && value[0] !== "\0" && !/^\d{1,9}$/.test(value) && !FIXED_HUES.has(value)));
    this.roles = ranks(roles);
  }

  ofValue(value) {
    if (value === null) return { color: FAINT, dash: [] };
    if (value === TAIL || value === HEAD) return { color: ARROW, dash: [] };
    const index = FIXED_HUES.get(value) ?? (this.texts.has(value) ? this.texts.get(value) + 2 : Number(value) || 0);
    return { color: HUES[index % HUES.length], dash: DASHES[Math.floor(index / HUES.length) % DASHES.length] };
  }

  ofRole(role) {
    const index = this.roles.get(role), order = [4, 3, 6, 2, 5, 0, 1, 7];
    const [color, shape] = FIXED_ROLES.get(role) ?? [HUES[order[index % order.length]], SHAPES[index % SHAPES.length]];
    return { color, shape };
  }
}
