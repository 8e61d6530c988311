// Shows only the steps, rows and lines that hold every word typed. Following a link, or printing, shows all again.
(() => {
  const input = document.getElementById("search"), counter = document.getElementById("found");
  const main = document.querySelector("main");
  const folded = text => text.toLowerCase().replace(/\s/g, " ").replaceAll("−", "-").replaceAll(",", ".");
  const MOST_HIGHLIGHTS = 2000;

  function show(element, isShown) {
    element.hidden = !isShown;
    return isShown;
  }

  function highlight(words) {
    if (!window.Highlight) return;
    const ranges = [], walker = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
    while (words.length && ranges.length < MOST_HIGHLIGHTS && walker.nextNode()) {
      const node = walker.currentNode, text = folded(node.data);
      for (const word of words) {
        const at = text.indexOf(word);
        if (at < 0 || text.length !== node.length || node.parentElement.closest("[hidden]")) continue;
        ranges.push(new StaticRange({ startContainer: node, startOffset: at, endContainer: node, endOffset: at + word.length }));
      }
    }
    CSS.highlights.set("found", new Highlight(...ranges));
  }

  function search() {
    const words = folded(input.value).split(" ").filter(Boolean);
    const matches = element => {
      const text = words.length ? folded(element.textContent) : "";
      return words.every(word => text.includes(word));
    };
    let count = 0, headings = [];
    for (const part of main.querySelectorAll(":scope > :not(header)")) {
      const rows = [...part.querySelectorAll(":scope > table > tbody > tr, :scope > ol > li")];
      let group = null;
      const found = !rows.length ? Number(matches(part)) : rows.filter(row => {
        if (row.querySelector("th")) group = row;
        return show(row, matches(row)) && (!group || show(group, true));
      }).length;
      if (part.matches("h2, h3, h4, h5, h6")) headings = [...headings.filter(it => it.tagName < part.tagName), part];
      if (show(part, found > 0)) headings.forEach(heading => show(heading, true));
      count += found;
    }
    counter.textContent = words.length ? counter.dataset.wording.replace("#", count) : "";
    highlight(words);
  }

  function showAll() {
    if (!input.value) return;
    input.value = "";
    search();
  }

  input.hidden = false;
  input.addEventListener("input", search);
  addEventListener("beforeprint", showAll);
  addEventListener("click", event => event.target.closest("a[href^='#']") && showAll());
})();
