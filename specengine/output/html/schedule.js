// Zooms a schedule chart, keeps its names and hours in view, and lights up the way of whatever is clicked.
for (const figure of document.querySelectorAll("figure.schedule")) {
  const frame = figure.querySelector(".frame"), svg = frame.querySelector("svg"), tools = figure.querySelector(".tools");
  const natural = svg.viewBox.baseVal.width, links = JSON.parse(figure.dataset.links);
  const LARGEST = 4, STEP = 1.3;
  let zoom = 1, chosen = null;

  const follow = () => {
    for (const part of svg.querySelectorAll(".names, .keys")) part.setAttribute("transform", `translate(${frame.scrollLeft / zoom})`);
    svg.querySelector(".hours").setAttribute("transform", `translate(0 ${frame.scrollTop / zoom})`);
  };

  // What is at x and y in the frame stays there.
  const zoomTo = (wanted, x = frame.clientWidth / 2, y = 0) => {
    const across = (frame.scrollLeft + x) / zoom, down = (frame.scrollTop + y) / zoom;
    zoom = Math.max(Math.min(frame.clientWidth / natural, 1), Math.min(wanted, LARGEST));
    svg.style.width = `${natural * zoom}px`;
    frame.scrollTo(across * zoom - x, down * zoom - y);
    follow();
  };

  const light = subject => {
    chosen = subject === chosen ? null : subject;
    const lit = new Set([chosen, ...links.filter(pair => pair.includes(chosen)).flat()]);
    svg.classList.toggle("choosing", chosen !== null);
    for (const mark of svg.querySelectorAll("[data-subject]")) {
      mark.classList.toggle("lit", lit.has(mark.dataset.subject));
      mark.classList.toggle("chosen", mark.dataset.subject === chosen);
    }
  };

  const actions = {
    in: () => zoomTo(zoom * STEP),
    out: () => zoomTo(zoom / STEP),
    whole: () => zoomTo(0),
    screen: () => (document.fullscreenElement ? document.exitFullscreen() : figure.requestFullscreen()),
  };
  tools.hidden = false;
  tools.addEventListener("click", event => actions[event.target.value]?.());
  frame.addEventListener("scroll", follow);
  frame.addEventListener("wheel", event => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const { left, top } = frame.getBoundingClientRect();
    zoomTo(zoom * STEP ** -Math.sign(event.deltaY), event.clientX - left, event.clientY - top);
  }, { passive: false });
  frame.addEventListener("keydown", event => event.key === "Escape" && light(null));
  svg.addEventListener("click", event => light(event.target.closest("[data-subject]")?.dataset.subject || null));
  zoomTo(1.2, 0);
}
