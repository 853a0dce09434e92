// Draws a chart's marks as SVG, at the width that it has, so that its text keeps its size on a phone.
// charts.py describes the frames. Nothing here knows any finance.
window.coclibChart = (() => {
  const LINE = 18; // pixels for a line of the chart's text
  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: "12px system-ui, sans-serif" });
  const widthOf = (...texts) => Math.max(0, ...texts.map((text) => ruler.measureText(text).width));

  function element(name, attributes = {}, ...children) {
    const isHtml = ["div", "span", "b", "p"].includes(name);
    const made = isHtml ? document.createElement(name) : document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
    made.append(...children);
    return made;
  }

  function unpack({ parts, frames }, number) {
    const [cautions, layout, xLimits, yLimits, values, ...rest] = frames[number].map((n) => parts[n]);
    const marks = [];
    for (let i = 0; i < rest.length; i += 3) {
      const [[kind, label, colour], x, y] = rest.slice(i, i + 3);
      marks.push({ kind, label, colour, x, y });
    }
    return { cautions, layout, xLimits, yLimits, values, marks };
  }

  // An axis stays put while the data fit it, so that the eye sees the marks move.
  function steady(axis, [low, high], before) {
    if (!before || axis.fixed || axis.log) return [low, high];
    const size = high - low;
    if (before[0] <= low && high <= before[1] && before[1] - before[0] < 3 * size) return before;
    return [low - (low < before[0] ? 0.3 * size : 0), high + (high > before[1] ? 0.3 * size : 0)];
  }

  function written(axis, value) {
    const shown = Number((axis.scale === "percent" ? value * 100 : value).toPrecision(10));
    const style = { maximumSignificantDigits: 10, useGrouping: axis.scale !== "year", signDisplay: "negative" };
    return shown.toLocaleString("en", style).replace("-", "−");
  }

  // Round values, as many as there is room for. `room` gives the pixels that a tick's text needs.
  function ticks(axis, limits, pixels, room) {
    const low = Math.min(...limits), high = Math.max(...limits);
    if (low === high) return [];
    if (axis.log && high - low < 1) {
      const plain = ticks({ ...axis, log: false }, [10 ** low, 10 ** high], pixels / 2, room);
      return plain.map(({ at, text }) => ({ at: Math.log10(at), text }));
    }
    const smallest = axis.log || axis.scale === "year" ? 0 : Math.floor(Math.log10((high - low) / 12));
    for (let power = smallest; ; power++) {
      for (const step of [1, 2, 5].map((times) => times * 10 ** power)) {
        const found = [];
        for (let n = Math.ceil(low / step - 1e-6); n * step <= high + step * 1e-6; n++) {
          found.push({ at: n * step, text: written(axis, axis.log ? 10 ** (n * step) : n * step) });
        }
        if (found.every((tick) => room(tick.text) <= (step / (high - low)) * pixels)) return found;
      }
    }
  }

  // The vertical scale of a chart with a number on each axis.
  function byValue(chart, limits, width) {
    const top = 8, height = Math.round(Math.min(270, Math.max(180, width * 0.42)));
    const y = (value) => top + ((limits[1] - value) / (limits[1] - limits[0])) * height;
    const found = ticks(chart.layout.y, limits, height, () => 30);
    const left = 10 + widthOf("0.00", ...found.map((tick) => tick.text));
    const labels = found.flatMap(({ at, text }) => [
      element("line", { class: "grid", x1: left, x2: width, y1: y(at), y2: y(at) }),
      element("text", { x: left - 6, y: y(at), "text-anchor": "end" }, text),
    ]);
    return { y, left, top, bottom: top + height, labels };
  }

  // The vertical scale of a chart of named rows. Where names would crowd the bars, they go above them.
  function byRow({ layout: { rows }, marks }, width) {
    const beside = 12 + widthOf(...rows);
    const above = beside > 0.36 * width ? LINE : 0;
    const barsInRow = Math.round(marks.filter((mark) => mark.kind === "text").length / rows.length);
    const hasPoints = marks.some((mark) => mark.kind === "points");
    const roomy = above ? 24 : Math.min(44, Math.max(28, 200 / rows.length));
    const each = above + Math.max(roomy, hasPoints ? 44 : 19 * barsInRow), top = 4;
    const y = (value) => top + Math.round(value) * each + above + (value - Math.round(value) + 0.5) * (each - above);
    const left = above ? 10 : beside;
    const labels = rows.flatMap((name, row) => {
      if (!above) return [element("text", { x: left - 8, y: y(row), "text-anchor": "end" }, name)];
      const edge = top + row * each;
      const rule = element("line", { class: "grid", x1: left, x2: width, y1: edge, y2: edge });
      return [rule, element("text", { class: "halo", x: left + 4, y: edge + 11 }, name)];
    });
    return { y, left, top, bottom: top + rows.length * each, labels };
  }

  // Every mark but text is one path.
  function outline(mark, x, y, { left, right, top, bottom }) {
    const each = mark.x.map((value, i) => (value === null || mark.y[i] === null ? null : [x(value), y(mark.y[i])]));
    const place = (point) => point.map((value) => value.toFixed(1)).join(" ");
    switch (mark.kind) {
      case "vline":
        return mark.x[0] === null ? "" : `M${x(mark.x[0])} ${top}V${bottom}`;
      case "hline":
        return mark.y[0] === null ? "" : `M${left} ${y(mark.y[0])}H${right}`;
      case "zone":
        return `M${x(mark.x[0])} ${top}V${bottom}H${x(mark.x[1])}V${top}Z`;
      case "points":
      case "cloud": // a stroke of no length, with round ends
        return each.map((point) => (point ? `M${place(point)}h0` : "")).join("");
      case "shapes": {
        const boxes = Array.from({ length: each.length / 4 }, (_, i) => each.slice(4 * i, 4 * i + 4));
        return boxes.map((box) => (box.includes(null) ? "" : `M${box.map(place).join("L")}Z`)).join("");
      }
      default:
        return each.map((point, i) => (point ? (each[i - 1] ? "L" : "M") + place(point) : "")).join("");
    }
  }

  function plot(chart, [xLimits, yLimits], width) {
    const hasRows = chart.layout.rows.length > 0;
    const { y, left, top, bottom, labels } = hasRows ? byRow(chart, width) : byValue(chart, yLimits, width - 14);
    const texts = chart.marks.filter((mark) => mark.kind === "text");
    const longest = widthOf(...texts.map((mark) => mark.label));
    const right = width - Math.max(14, longest + 6 - (chart.layout.x.fixed ? 0 : 0.08 * (width - left)));
    const x = (value) => left + ((value - xLimits[0]) / (xLimits[1] - xLimits[0])) * (right - left);
    const found = ticks(chart.layout.x, xLimits, right - left, (text) => Math.max(36, widthOf(text) + 18));
    const axis = found.flatMap(({ at, text }) => {
      const half = widthOf(text) / 2, middle = Math.min(Math.max(x(at), half), width - half);
      return [
        element("line", { class: "grid", x1: x(at), x2: x(at), y1: hasRows ? top : bottom, y2: bottom + 4 }),
        element("text", { x: middle, y: bottom + 14, "text-anchor": "middle" }, text),
      ];
    });
    const clip = (mark) => {
      const room = mark.kind === "points" ? 5 : 0; // so that a dot on an axis is whole
      const area = { x: left - room, y: top - room, width: right - left + 2 * room, height: bottom - top + 2 * room };
      const path = element("path", { class: `${mark.kind} ${mark.colour}`, d: outline(mark, x, y, { left, right, top, bottom }) });
      return element("svg", { ...area, viewBox: Object.values(area).join(" ") }, path);
    };
    const clipped = element("g", {}, ...chart.marks.filter((mark) => mark.kind !== "text").map(clip));
    const values = texts.map((mark) => {
      const at = Math.min(Math.max(x(mark.x[0]), left), right) + 5;
      return element("text", { class: "halo", x: Math.min(at, width - widthOf(mark.label)), y: y(mark.y[0]) }, mark.label);
    });
    const frame = element("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` });
    const size = { viewBox: `0 0 ${width} ${bottom + 24}`, role: "img", "aria-label": chart.layout.words };
    const layers = hasRows ? [...axis, frame, clipped, ...labels] : [...labels, ...axis, frame, clipped];
    return element("svg", { class: "coclib-plot", ...size }, ...layers, ...values);
  }

  function legend(marks) {
    const named = new Map(marks.filter((mark) => mark.label && mark.kind !== "text").map((mark) => [mark.label, mark]));
    const swatches = { points: "M11 6h0", cloud: "M11 6h0", shapes: "M2 1H20V11H2Z", zone: "M2 1H20V11H2Z" };
    const entries = [...named.values()].map(({ kind, colour, label }) => {
      const swatch = element("path", { class: `${kind} ${colour}`, d: swatches[kind] ?? "M1 6H21" });
      return element("span", {}, element("svg", { width: 22, height: 12, "aria-hidden": true }, swatch), label);
    });
    return element("div", { class: "coclib-legend" }, ...entries);
  }

  const notice = (heading, text) => element("p", {}, element("b", {}, heading), " ", text);

  class View {
    constructor(figure) {
      this.figure = figure;
      this.cautions = figure.parentElement.querySelector(".coclib-cautions");
      this.picture = element("div", { class: "coclib-picture" });
      this.figures = element("div", { class: "coclib-figures", "aria-live": "polite", "aria-atomic": true });
      figure.replaceChildren(this.picture, this.figures);
      this.width = figure.clientWidth;
      this.show(JSON.parse(figure.dataset.frames), 0);
      new ResizeObserver(() => figure.clientWidth !== this.width && this.resize()).observe(figure);
    }

    resize() {
      this.width = this.figure.clientWidth;
      this.figure.style.minHeight = "";
      this.draw();
    }

    // With `refit`, the axes fit this chart and forget the ones before it.
    show(frames, number, refit = false) {
      const chart = unpack(frames, number);
      if (!chart.layout) return this.refuse("No answer here.", chart.cautions[0]);
      const { x, y, figures } = chart.layout, old = this.chart?.layout;
      const before = !refit && old?.x.label === x.label && old?.y.label === y.label ? this.limits : [];
      this.limits = [steady(x, chart.xLimits, before[0]), steady(y, chart.yLimits, before[1])];
      this.chart = chart;
      this.draw();
      const pair = (name, i) => element("div", {}, element("span", {}, name), " ", element("b", {}, chart.values[i]));
      this.figures.replaceChildren(...figures.map(pair));
      this.figure.classList.remove("coclib-stale");
      this.cautions.replaceChildren(...chart.cautions.map((text) => notice("Caution.", text)));
    }

    // So that the controls below do not jump from under a finger.
    keepHeight() {
      this.figure.style.minHeight = `${this.figure.offsetHeight}px`;
    }

    // The last chart stays, faded, but its figures go: they belong to other settings.
    refuse(heading, text) {
      this.figure.classList.add("coclib-stale");
      for (const value of this.figures.querySelectorAll("b")) value.textContent = "–";
      this.cautions.replaceChildren(notice(heading, text));
    }

    draw() {
      const { layout, marks } = this.chart;
      // For a reader who has enlarged the text, the chart is drawn narrower and then stretched.
      const zoom = Math.max(1, parseFloat(getComputedStyle(document.documentElement).fontSize) / 16);
      this.picture.replaceChildren(
        element("div", { class: "coclib-title" }, layout.title),
        legend(marks),
        element("div", { class: "coclib-y", "aria-hidden": true }, layout.y.label),
        plot(this.chart, this.limits, Math.max((this.width || 640) / zoom, 240)),
        element("div", { class: "coclib-x", "aria-hidden": true }, layout.x.label),
      );
    }
  }

  const views = new Map([...document.querySelectorAll(".coclib-chart")].map((figure) => [figure, new View(figure)]));
  return { viewOf: (figure) => views.get(figure) };
})();
