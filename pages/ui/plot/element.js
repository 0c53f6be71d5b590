// Draws a figure, and draws the next one into the same plot.

const FULL_SCREEN_ICON = {
  width: 10,
  height: 10,
  path: "M0 0H4V1.3H1.3V4H0ZM10 0V4H8.7V1.3H6V0ZM10 10H6V8.7H8.7V6H10ZM0 10V6H1.3V8.7H4V10Z",
};

class Chart {
  zoom = {};
  failure = Object.assign(document.createElement("div"), {
    className: "twoshop-error",
    role: "alert",
  });

  constructor(parent) {
    this.plot = parent.appendChild(document.createElement("div"));
    this.resizes = new ResizeObserver(() => this.draw());
    this.resizes.observe(this.plot);
  }

  async show(data, click) {
    const isSame = data.figure === this.data?.figure;
    if (!isSame && !this.keepsZoom(data)) this.zoom = {};
    Object.assign(this, { data, click, template: templateFor(this.plot) });
    this.plot.style.height ||= `${data.height}px`;
    this.plotly = await loadPlotly(data.script);
    this.failure.remove();
    // The page's main chart has a subject. The others let it be painted first.
    if (!data.subject) await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
    await this.draw();
  }

  // Not if the next figure ends before the part that is in view.
  keepsZoom({ subject, figure }) {
    if (!subject || subject !== this.data?.subject || !this.zoom.xaxis) return false;
    return this.zoom.xaxis[0] < JSON.parse(figure).layout.xaxis?.range?.[1];
  }

  async draw() {
    const { plot, plotly, template, zoom } = this;
    const width = plot.clientWidth;
    const fullHeight = document.fullscreenElement === plot && plot.clientHeight;
    const view = JSON.stringify([width, fullHeight, zoom, template]);
    if (!plotly || !width || (view === this.view && this.data.figure === this.drawn)) return;
    const isFirst = !this.drawn;
    [this.view, this.drawn] = [view, this.data.figure];
    // Plotly writes into what it is given, so it gets a fresh copy.
    const figure = JSON.parse(this.drawn);
    Object.assign(figure.layout, { width, height: fullHeight || this.data.height, template });
    for (const [axis, range] of Object.entries(zoom))
      figure.layout[axis] = { ...figure.layout[axis], range: [...range], autorange: false };
    fitGantt(figure, "xaxis" in zoom, fullHeight);
    if (!fullHeight) plot.style.height = `${figure.layout.height}px`;
    startKinds(plotly, figure.data);
    const drawing = plotly.react(plot, { ...figure, config: this.config });
    if (isFirst) this.listen();
    await drawing;
    document.body.dataset.plotted = "true";
  }

  listen() {
    const { plot } = this;
    plot.on("plotly_relayout", (change) => {
      const axes = Object.keys(change).flatMap((key) => key.match(/^[xy]axis\d*(?=\.range)/) ?? []);
      for (const axis of axes) this.zoom[axis] = [...plot.layout[axis].range];
      this.draw();
    });
    plot.on("plotly_doubleclick", () => this.showAll());
    plot.on("plotly_click", ({ points }) => {
      if (this.data.clickable && points[0]?.customdata) this.click(points[0].customdata);
    });
  }

  // Plotly's own way back would lead to the first figure's ranges.
  showAll() {
    this.zoom = {};
    this.draw();
  }

  // The same object each time, since another makes Plotly start from nothing.
  get config() {
    const fullScreen = () =>
      document.fullscreenElement ? document.exitFullscreen() : this.plot.requestFullscreen();
    const own = [{ name: "Show all", icon: this.plotly.Icons.home, click: () => this.showAll() }];
    if (document.fullscreenEnabled)
      own.push({ name: "Full screen", icon: FULL_SCREEN_ICON, click: fullScreen });
    return (this.fixedConfig ??= {
      displaylogo: false,
      showSendToCloud: false,
      doubleClick: false,
      modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d", "resetScale2d"],
      modeBarButtonsToAdd: own,
    });
  }

  fail(error) {
    this.failure.textContent = error.message;
    this.plot.before(this.failure);
  }

  remove() {
    this.failure.remove();
    this.resizes.disconnect();
    this.plotly?.purge(this.plot);
    this.plot.remove();
  }
}

// Not async: by Streamlit's docs, it returns the cleanup itself and no promise of one.
export default function ({ data, parentElement, setTriggerValue }) {
  const chart = (parentElement.chart ??= new Chart(parentElement));
  const call = (parentElement.latestCall = {});
  chart.show(data, (point) => setTriggerValue("click", point)).catch((error) => chart.fail(error));
  // Streamlit also cleans up after a call that a newer one has overtaken, while the chart stays.
  return () => {
    if (parentElement.latestCall !== call) return;
    chart.remove();
    delete parentElement.chart;
  };
}
