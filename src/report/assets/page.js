"use strict";

// Zoom, tooltips, and following a batch. The chart is complete without them.

function addTooltips() {
  const tooltip = document.getElementById("tooltip");
  document.addEventListener("mousemove", (event) => {
    const owner = event.target.closest("svg circle[cx], svg g");
    const title = owner && owner.querySelector(":scope > title");
    if (title) {
      // The browser would show the title a second time.
      owner.dataset.tip = title.textContent;
      title.remove();
    }
    tooltip.hidden = !(owner && owner.dataset.tip);
    if (tooltip.hidden) return;
    tooltip.textContent = owner.dataset.tip;
    const below = event.clientY + 18;
    const fits = below + tooltip.offsetHeight < window.innerHeight;
    tooltip.style.left = "0";
    tooltip.style.left = `${Math.min(event.clientX + 12, window.innerWidth - tooltip.offsetWidth - 24)}px`;
    tooltip.style.top = `${fits ? below : event.clientY - tooltip.offsetHeight - 10}px`;
  });
}

function addZoom(plot) {
  const scroll = plot.parentElement;
  // The instant that is `anchor` pixels from the left edge stays there.
  const zoom = (factor, anchor = scroll.clientWidth / 2) => {
    const share = (scroll.scrollLeft + anchor) / plot.offsetWidth;
    const width = Math.min(plot.offsetWidth * factor, Number(plot.dataset.widest));
    plot.style.width = width > scroll.clientWidth ? `${width}px` : "";
    scroll.scrollLeft = share * plot.offsetWidth - anchor;
  };
  document.getElementById("zoom-in").addEventListener("click", () => zoom(1.5));
  document.getElementById("zoom-out").addEventListener("click", () => zoom(1 / 1.5));
  document.getElementById("zoom-fit").addEventListener("click", () => zoom(0));
  scroll.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, event.clientX - scroll.getBoundingClientRect().left);
  }, { passive: false });
}

function addFollowing(plot) {
  const field = document.getElementById("follow");
  // A batch is named after its order or product, with a number.
  const matches = (batch) => batch === field.value || batch.replace(/-\d+$/, "") === field.value;
  const follow = () => {
    for (const mark of plot.querySelectorAll("[data-batch]")) {
      mark.classList.toggle("followed", matches(mark.dataset.batch));
    }
    const first = plot.querySelector(".followed");
    plot.classList.toggle("following", first !== null);
    return first;
  };
  const reveal = (mark) => mark && mark.scrollIntoView({ block: "center", inline: "center" });
  field.addEventListener("input", follow);
  field.addEventListener("change", () => reveal(follow()));
  document.addEventListener("click", (event) => {
    const owner = event.target.closest("[data-batch]");
    const inChart = plot.contains(event.target);
    if (!owner && !inChart) return;
    field.value = owner && !(inChart && owner.dataset.batch === field.value) ? owner.dataset.batch : "";
    const first = follow();
    if (!inChart) reveal(first);
  });
}

addTooltips();
for (const tools of document.querySelectorAll(".tools")) tools.hidden = false;
for (const plot of document.querySelectorAll(".plot")) {
  addZoom(plot);
  addFollowing(plot);
}
