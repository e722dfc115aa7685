// Adds a filter, a zoom and arrow keys to each chart. The page reads well without them.
"use strict";

const PAGE_ROWS = 15;

function enhance(chart) {
  const viewport = chart.querySelector(".viewport");
  const rows = [...chart.querySelectorAll(".row > summary")];
  const shown = () => rows.filter((row) => !row.parentElement.hidden);
  let current = rows[0];

  // Only one row is a tab stop, so that Tab crosses a long chart in one step.
  function select(row) {
    current.tabIndex = -1;
    current = row;
    current.tabIndex = 0;
  }

  function revealRow(row) {
    const scrolled = viewport.scrollLeft;
    row.scrollIntoView({ block: "nearest" });
    viewport.scrollLeft = scrolled;
  }

  function revealBar() {
    const bar = current.querySelector(".bar")?.getBoundingClientRect();
    const left = current.querySelector(".label").getBoundingClientRect().right;
    const right = viewport.getBoundingClientRect().right;
    if (bar && (bar.right < left || bar.left > right - 40)) {
      viewport.scrollLeft += bar.left - (left + (right - left) / 3);
    }
  }

  function move(event) {
    const choices = shown();
    const here = choices.indexOf(current);
    const last = choices.length - 1;
    const there = {
      ArrowDown: here + 1,
      ArrowUp: here - 1,
      PageDown: here + PAGE_ROWS,
      PageUp: here - PAGE_ROWS,
      Home: 0,
      End: last,
    }[event.key];
    if (there === undefined || here < 0 || event.altKey || event.metaKey) return;
    event.preventDefault();
    choices[Math.min(Math.max(there, 0), last)].focus({ preventScroll: true });
    revealRow(current);
    revealBar();
  }

  function filter(text) {
    for (const row of rows) {
      const name = row.querySelector(".name").textContent;
      row.parentElement.hidden = !name.toLowerCase().includes(text.trim().toLowerCase());
    }
    const left = shown();
    chart.querySelector("output").textContent = text ? `${left.length} of ${rows.length}` : "";
    if (left.length) {
      select(left[0]);
      revealBar();
    }
  }

  function zoom(factor) {
    chart.style.setProperty("--zoom", factor);
    for (const scale of chart.querySelectorAll(".scale")) {
      scale.hidden = scale.dataset.zoom !== factor;
    }
    revealBar();
  }

  for (const row of rows) {
    row.tabIndex = row === current ? 0 : -1;
    row.addEventListener("focus", () => select(row));
    row.parentElement.addEventListener("toggle", (event) => revealRow(event.target));
  }
  viewport.addEventListener("keydown", move);
  chart.querySelector("input")?.addEventListener("input", (event) => filter(event.target.value));
  chart.querySelector("select")?.addEventListener("change", (event) => zoom(event.target.value));
  chart.querySelector(".controls").hidden = false;
}

document.querySelectorAll(".chart").forEach(enhance);
