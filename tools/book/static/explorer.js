// Shows the chart that was computed for the controls' positions.
// The frames are in the order of a counter, whose last control turns fastest.
for (const explorer of document.querySelectorAll(".coclib-explorer")) {
  const view = window.coclibChart.viewOf(explorer.querySelector(".coclib-chart"));
  const controls = [...explorer.querySelectorAll("input, select")];
  const stopsOf = (control) => control.dataset.stops?.split(" ") ?? [...control.options].map((option) => option.text);
  const stops = controls.map(stopsOf);
  const start = controls.map((control) => control.getAttribute("value") ?? control.querySelector("[selected]").value);
  let frames, script, isMoved = false;

  // As a script, since a page that was opened from a folder may not fetch.
  function load() {
    if (script) return;
    script = Object.assign(document.createElement("script"), { src: explorer.dataset.script });
    script.onload = () => {
      frames = script.computed;
      if (isMoved) show();
    };
    script.onerror = () => {
      script = null;
      if (isMoved) view.refuse("Not loaded.", "Check your connection, and move a control again.");
    };
    document.head.append(script);
  }

  function writeSettings() {
    controls.forEach((control, n) => {
      if (control.type !== "range") return;
      const text = stops[n][control.value].replace("-", "−");
      control.setAttribute("aria-valuetext", text);
      control.closest(".coclib-control").querySelector(".coclib-setting").textContent = text;
    });
  }

  function show(refit = false) {
    isMoved = true;
    view.keepHeight();
    writeSettings();
    const number = controls.reduce((sum, control, n) => sum * stops[n].length + Number(control.value), 0);
    if (frames) return view.show(frames, number, refit);
    view.refuse("One moment.", "The chart is loading.");
    load();
  }

  explorer.addEventListener("input", (event) => show(event.target.type !== "range"));
  for (const button of explorer.querySelectorAll("[data-by]")) {
    button.addEventListener("click", () => {
      button.parentElement.querySelector("input").stepUp(Number(button.dataset.by));
      show();
    });
  }
  explorer.querySelector(".coclib-reset").addEventListener("click", () => {
    controls.forEach((control, n) => (control.value = start[n]));
    show(true);
  });
  new IntersectionObserver((seen) => seen.some((part) => part.isIntersecting) && load()).observe(explorer);
  writeSettings();
}
