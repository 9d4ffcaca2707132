// Brings each slider figure to life. plotly.js is large, so only a page that has one loads it.
(() => {
  const library = new URL("../_plotly/plotly.min.js", document.currentScript.src);

  function animate(holder) {
    const plot = document.createElement("div");
    plot.className = "slider-plot";
    plot.setAttribute("role", "img");
    plot.setAttribute("aria-label", holder.querySelector("img").alt);
    holder.append(plot);
    holder.classList.add("live");
    const figure = JSON.parse(holder.querySelector("script").textContent);
    Plotly.newPlot(plot, figure);

    // plotly's own slider cannot be worked from the keyboard.
    plot.tabIndex = 0;
    plot.addEventListener("keydown", (event) => {
      const { active, steps } = plot.layout.sliders[0];
      const next = active + { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!steps[next]) return;
      Plotly.update(plot, steps[next].args[0], { "sliders[0].active": next });
      event.preventDefault();
    });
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
