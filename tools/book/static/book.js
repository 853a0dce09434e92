// The frame around every page: colours, the contents drawer, the reader's place, and what scrolls sideways.
(() => {
  "use strict";
  const byId = (name) => document.getElementById(`site-${name}`);

  function offerColours() {
    const root = document.documentElement;
    const choice = byId("theme");
    const recall = () => {
      try {
        root.dataset.theme = localStorage["coclib-theme"] ?? "system";
      } catch {} // storage may be forbidden
      choice.value = root.dataset.theme ?? "system";
    };
    choice.addEventListener("change", () => {
      root.dataset.theme = choice.value;
      try {
        localStorage["coclib-theme"] = choice.value;
      } catch {} // then the choice lasts for this page only
    });
    addEventListener("pageshow", recall); // also after Back
    addEventListener("storage", recall); // a choice made in another tab
    recall();
  }

  // On a narrow screen the contents move into a dialog, which handles Escape and the focus.
  function offerContents() {
    const [drawer, contents, side] = ["drawer", "contents", "side"].map(byId);
    const showCurrent = (box) => {
      const current = contents.querySelector("[aria-current]");
      if (current) box.scrollTop = current.offsetTop - box.clientHeight / 2;
    };
    byId("open").addEventListener("click", () => {
      drawer.append(contents);
      drawer.showModal();
      showCurrent(drawer);
    });
    drawer.addEventListener("click", ({ target }) => {
      if (target === drawer || target.closest("a")) drawer.close(); // the backdrop, or a choice
    });
    drawer.addEventListener("close", () => drawer.open || side.append(contents));
    showCurrent(side);
  }

  function offerSections() {
    const sections = byId("sections");
    if (!sections) return;
    const beside = matchMedia("(min-width: 80rem)"); // as in book.css
    const fold = () => (sections.open = beside.matches);
    beside.addEventListener("change", fold);
    sections.addEventListener("click", ({ target }) => target.closest("a") && fold());
    fold();
  }

  // A box is a stop for the Tab key only while it has something to scroll.
  function letKeysScroll() {
    const watcher = new ResizeObserver((changes) => {
      const boxes = changes.map(({ target }) => target.closest(kinds));
      const wide = boxes.map((box) => box.scrollWidth > box.clientWidth);
      boxes.forEach((box, place) => {
        const marks = { tabindex: "0", role: "group", "aria-label": "Scrolls sideways" };
        for (const [name, value] of Object.entries(marks)) {
          if (wide[place]) box.setAttribute(name, value);
          else box.removeAttribute(name);
        }
      });
    });
    const kinds = ".site-table, div.math, pre";
    // The contents are watched too: a formula grows when its font arrives.
    for (const box of document.querySelectorAll(`${kinds}, .site-table > *, div.math > *`)) {
      watcher.observe(box);
    }
  }

  // When a phone turns, its browser holds on to the bar at the top, and the text slips away.
  function keepThePlace() {
    const blocks = [...document.querySelectorAll("article :is(h1, h2, h3, p, tr, pre, dt, .coclib-still, .coclib-explorer)")];
    const root = document.documentElement;
    const LINE = 80; // pixels from the top: where the eye is, below the bar
    let width = root.clientWidth, place;
    addEventListener("scroll", () => {
      if (root.clientWidth !== width) return; // the turn itself scrolls
      const block = blocks.find((one) => one.getBoundingClientRect().bottom > LINE);
      const box = block?.getBoundingClientRect();
      place = scrollY && block && { block, share: (LINE - box.top) / box.height };
    });
    addEventListener("resize", () => {
      if (root.clientWidth === width) return; // only a keyboard or a toolbar has come or gone
      // A task after the next frame, by when the charts have been drawn again.
      requestAnimationFrame(() => setTimeout(() => {
        const box = place && place.block.getBoundingClientRect();
        if (box) scrollBy(0, box.top + place.share * box.height - LINE);
        width = root.clientWidth;
      }));
    });
  }

  offerColours();
  offerContents();
  offerSections();
  letKeysScroll();
  keepThePlace();
})();
