// The course map: what is solved, and the means to take it along.
document.querySelectorAll(".coclib-map").forEach((map) => {
  "use strict";

  const FILE = "coclib-progress.json";
  const LARGEST_FILE = 20e6; // bytes; a class's whole record is far smaller
  const links = [...map.querySelectorAll("[data-solves]")];
  const codes = links.map((link) => link.dataset.solves);
  const chooser = map.querySelector("input[type=file]");
  const say = (text) => (map.querySelector(".coclib-reply").textContent = text);

  function count() {
    for (const link of links) {
      link.querySelector(".coclib-solved").hidden = !coclibRecord.work(link.dataset.solves).solved;
    }
    for (const tally of map.querySelectorAll(".coclib-tally")) {
      tally.textContent = (tally.closest("li") ?? map).querySelectorAll(".coclib-solved:not([hidden])").length;
    }
    map.querySelector(".coclib-trouble").textContent = coclibRecord.trouble(codes);
  }

  map.querySelector("[name=take]").addEventListener("click", () => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([coclibRecord.asFile(codes)], { type: "application/json" }));
    link.download = FILE;
    link.click();
    say(`Keep ${FILE}. It holds every answer so far.`);
  });

  map.querySelector("[name=bring]").addEventListener("click", () => chooser.click());

  chooser.addEventListener("change", async () => {
    const [file] = chooser.files;
    if (!file) return;
    const text = file.size > LARGEST_FILE ? "" : await file.text().catch(() => "");
    const brought = coclibRecord.bringBack(text, codes);
    chooser.value = ""; // so that the same file can be chosen again
    window.dispatchEvent(new Event("coclib-brought-back"));
    if (brought === undefined) say(`${file.name} is not a record of progress that this book can read. Nothing was changed.`);
    else if (brought === 0) say(`${file.name} holds no work on this course's exercises.`);
    else say(`Your work on ${brought} of the exercises is back. An answer that was already here stays.`);
  });

  count();
  coclibRecord.onChangeElsewhere(count);
  window.addEventListener("coclib-kept", count);
});
