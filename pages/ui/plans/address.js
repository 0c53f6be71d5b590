// Keeps the saved plan's id in the address, and brings the plan back after a lost connection.

const CONNECTION = "data-test-connection-state";

// st.query_params would add an entry to the history, and Back would only lead here again.
function writeAddress({ page, query }) {
  const old = location.search;
  if (!query || old === query || !location.pathname.endsWith(page)) return;
  history.replaceState(history.state, "", location.pathname + query);
  // Streamlit keeps its own copy of a query, and would send that one after a restart.
  if (old) dispatchEvent(new PopStateEvent("popstate"));
}

export default function ({ data, parentElement, setTriggerValue }) {
  writeAddress(data);
  // Streamlit reconnects without running the page. A new session knows none of the widgets on
  // the screen, so the next edit would be lost.
  const app = document.querySelector(`[${CONNECTION}]`);
  parentElement.watcher?.disconnect();
  const watcher = (parentElement.watcher = new MutationObserver(() => {
    if (app.getAttribute(CONNECTION) === "CONNECTED") setTriggerValue("reconnected", true);
  }));
  if (app) watcher.observe(app, { attributeFilter: [CONNECTION] });
  return () => watcher.disconnect();
}
