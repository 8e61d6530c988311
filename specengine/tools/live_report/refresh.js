// Reloads the page when the server has a newer one, and says so while what it shows may be out of date.
(() => {
  const { version, shows, outdated, stopped } = document.currentScript.dataset;
  const PAUSE_MS = 250, SCROLL = "specengine-scroll";
  const notice = document.body.appendChild(document.createElement("div"));
  notice.id = "live-notice";
  notice.role = "status";
  notice.hidden = true;
  notice.style = "position:fixed;inset:auto 0 0;padding:.5em;background:#ffd54a;font:15px system-ui;text-align:center";

  // The report's position outlasts the error pages in between.
  function restoreScroll() {
    const saved = sessionStorage.getItem(SCROLL);
    if (shows !== "report") return scrollTo(0, 0);
    if (saved !== null) scrollTo(0, Number(saved));
    sessionStorage.removeItem(SCROLL);
  }

  function reload() {
    if (shows === "report") sessionStorage.setItem(SCROLL, scrollY);
    history.scrollRestoration = "manual";
    location.reload();
  }

  async function poll() {
    const answer = await fetch("/", { method: "HEAD" }).catch(() => null);
    const latest = answer?.headers.get("Page-Version");
    if (latest && latest !== version) return reload();
    history.scrollRestoration = "auto"; // For the Back button. Any sooner, and it would undo restoreScroll.
    const text = !latest ? stopped : answer.headers.get("Page-State") === "outdated" ? outdated : "";
    if (notice.textContent !== text) notice.textContent = text;
    notice.hidden = !text;
    setTimeout(poll, PAUSE_MS);
  }

  addEventListener("load", () => {
    restoreScroll();
    poll();
  });
})();
