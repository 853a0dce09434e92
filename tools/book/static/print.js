// Prepares the manuscript for paper, once its charts are drawn. The body has the printed width.
(() => {
  "use strict";
  const THIRD_OF_A_PAGE = 330, FOUR_LINES = 80; // in pixels
  const all = (selector) => [...document.querySelectorAll(selector)];

  // A running head needs a named page, and so a rule, for each chapter.
  function nameThePages() {
    const rules = all(".print-chapter").map((chapter, n) => {
      chapter.style.page = `chapter${n}`;
      const head = `content: "${CSS.escape(chapter.querySelector("h1").textContent)}"`;
      return `@page chapter${n}:left {@top-right {${head}}} @page chapter${n}:right {@top-left {${head}}}`;
    });
    document.head.append(Object.assign(document.createElement("style"), { textContent: rules.join("\n") }));
  }

  // Returns the boxes whose contents are too wide even at the smallest size.
  function shrink(boxes, smallest) {
    for (let percent = 100; percent >= smallest; percent -= 2) {
      for (const part of boxes.flatMap((box) => [...box.children])) part.style.zoom = `${percent}%`;
      boxes = boxes.filter((box) => box.scrollWidth > box.clientWidth);
    }
    return boxes;
  }

  // What a little shrinking does not fit wraps its words, and then shrinks as far as it can be read.
  function fitTheWidth() {
    const wide = shrink(all(".site-table, div.math"), 86);
    for (const box of wide) box.classList.add("print-wide");
    const [left] = shrink(wide, 60);
    if (left) throw new Error(`Too wide for the page: ${left.textContent.replace(/\s+/g, " ").slice(0, 80)}`);
  }

  function keepTogether() {
    const lower = (pixels, selector) => all(selector).filter((box) => box.offsetHeight < pixels);
    const whole = [...lower(THIRD_OF_A_PAGE, ".site-table, .cell, .output, pre, .print-solution"), ...lower(FOUR_LINES, "p")];
    const unfinished = all("section > p").filter((p) => /[\p{L}:,]$/u.test(p.textContent.trim()));
    const captions = lower(FOUR_LINES, ":is(h2, h3) + p:has(+ .cell), section > p:has(+ .site-table, + .cell table)");
    for (const box of whole) box.style.breakInside = "avoid";
    for (const paragraph of [...unfinished, ...captions]) paragraph.style.breakAfter = "avoid";
  }

  // Chromium records where an element is printed only if a link leads to it.
  function markTheHeadings() {
    for (const { id } of all("h1, h2, h3")) document.body.append(Object.assign(document.createElement("a"), { href: `#${id}`, hidden: true }));
  }

  nameThePages();
  markTheHeadings();
  fitTheWidth();
  keepTogether();
})();
