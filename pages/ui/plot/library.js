// Loads plotly.js, once for the whole visit.

function loadPlotly(address) {
  return (window.plotlyLoading ??= new Promise((done, failed) => {
    const script = Object.assign(document.createElement("script"), { src: address });
    script.onload = () => done(window.Plotly);
    script.onerror = () => {
      window.plotlyLoading = null;
      failed(new Error("The chart could not be loaded. Check the connection, and reload."));
    };
    document.head.append(script);
  }));
}

// Starts kinds of trace in the script's own order, which has the plain ones first.
function startKinds(plotly, traces) {
  const started = (plotly.started ??= new Set(["scatter"]));
  for (const { type = "scatter" } of traces)
    while (!started.has(type) && plotly.unstarted?.length) {
      const kind = plotly.unstarted.shift()();
      plotly.register(kind);
      started.add(kind.name);
    }
}
