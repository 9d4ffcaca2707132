// Brings sliders and patterns in three dimensions to life. plotly.js is large, so only a page that
// has one loads it.
(() => {
  const library = new URL("../_plotly/plotly.min.js", document.currentScript.src);
  const STEP = Math.PI / 12;

  function slide(plot, by) {
    const { active, steps } = plot.layout.sliders[0];
    const next = active + by;
    if (!steps[next]) return;
    const [data, traces] = steps[next].args;
    Plotly.update(plot, data, { "sliders[0].active": next }, traces);
  }

  function turn(plot, round, up) {
    const { x, y, z } = plot.layout.scene.camera.eye;
    const [distance, azimuth] = [Math.hypot(x, y, z), Math.atan2(y, x) + round * STEP];
    const elevation = Math.max(-1.5, Math.min(1.5, Math.asin(z / distance) + up * STEP));
    const level = distance * Math.cos(elevation);
    const eye = {
      x: level * Math.cos(azimuth),
      y: level * Math.sin(azimuth),
      z: distance * Math.sin(elevation),
    };
    Plotly.relayout(plot, { "scene.camera.eye": eye });
  }

  // plotly can be worked only with a pointer. In three dimensions the arrows turn the pattern, and
  // with Shift they move its slider.
  function onKey(plot, event) {
    const across = { ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0;
    const up = { ArrowDown: -1, ArrowUp: 1 }[event.key] ?? 0;
    if (plot.layout.scene && !event.shiftKey && (across || up)) turn(plot, across, up);
    else if (plot.layout.sliders && across) slide(plot, across);
    else return;
    event.preventDefault();
  }

  function animate(holder) {
    const figure = JSON.parse(holder.querySelector("script").textContent);
    // Without WebGL the still picture stays.
    if (figure.layout.scene && !document.createElement("canvas").getContext("webgl")) return;
    const plot = document.createElement("div");
    plot.className = "slider-plot";
    plot.tabIndex = 0;
    plot.setAttribute("role", "img");
    plot.setAttribute("aria-label", holder.querySelector("img").alt);
    plot.addEventListener("keydown", (event) => onKey(plot, event));
    holder.append(plot);
    holder.classList.add("live");
    Plotly.newPlot(plot, figure);
  }

  document.addEventListener("DOMContentLoaded", () => {
    const holders = document.querySelectorAll(".slider-figure");
    if (!holders.length) return;
    const script = document.createElement("script");
    script.src = library;
    script.onload = () => holders.forEach(animate);
    document.head.append(script);
  });
})();
