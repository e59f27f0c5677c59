// Draws the messages of each round on a logarithmic scale, in the colour of its phase.

const CHART = { left: 46, right: 8, top: 13, bottom: 18 };

function phaseColor(phase) {
  return ["#6699cc", "#ddaa33", "#44aa99", "#aa4499", "#88ccee", "#999933"][phase % 6];
}

class Chart {
  constructor(canvas, rounds, faultRounds) {
    Object.assign(this, { canvas, rounds, faultRounds });
    this.decades = Math.max(1, Math.ceil(Math.log10(rounds.reduce((most, r) => Math.max(most, r[1]), 1))));
  }

  x(index) {
    return CHART.left + (index / this.rounds.length) * (this.canvas.clientWidth - CHART.left - CHART.right);
  }

  y(messages) {
    const share = messages ? (Math.log10(messages) + 0.3) / (this.decades + 0.3) : 0;
    return CHART.top + (1 - share) * (this.canvas.clientHeight - CHART.top - CHART.bottom);
  }

  indexAt(x) {
    const index = Math.floor((x - this.x(0)) / (this.x(1) - this.x(0)));
    return Math.max(0, Math.min(this.rounds.length - 1, index));
  }

  axes(ctx, width, height) {
    ctx.textAlign = "right";
    for (let decade = 0; decade <= this.decades; decade += Math.ceil(this.decades / 3)) {
      const y = this.y(10 ** decade);
      ctx.fillStyle = "#edeff3";
      ctx.fillRect(CHART.left, y, width - CHART.left - CHART.right, 1);
      ctx.fillStyle = "#5d6778";
      ctx.fillText((10 ** decade).toLocaleString("en", { notation: "compact" }), CHART.left - 6, y + 4);
    }
    ctx.textAlign = "center";
    const unit = 10 ** Math.floor(Math.log10(Math.max(1, this.rounds.length / 2)));
    const gap = unit * (this.rounds.length / unit > 10 ? 2 : 1);
    for (let round = gap; round <= this.rounds.length; round += gap)
      ctx.fillText(number(round), Math.min(this.x(round - 0.5), width - 20), height - 5);
  }

  show(current) {
    const { ctx, width, height } = freshContext(this.canvas), floor = this.y(0);
    if (!this.rounds.length) return;
    const slot = this.x(1) - this.x(0), bar = Math.max(1, slot > 4 ? slot - 1 : slot);
    this.axes(ctx, width, height);
    this.rounds.forEach(([, messages, phase], index) => {
      ctx.fillStyle = phaseColor(phase);
      ctx.fillRect(this.x(index), this.y(messages), bar, floor - this.y(messages) + 2);
    });
    ctx.fillStyle = DAMAGE;
    for (const round of this.faultRounds) ctx.fillText("▼", this.x(Math.min(round, this.rounds.length) - 0.5), 11);
    ctx.fillStyle = INK;
    if (current < this.rounds.length) ctx.fillRect(this.x(current + 0.5) - 1, CHART.top, 2, floor - CHART.top + 2);
  }
}
