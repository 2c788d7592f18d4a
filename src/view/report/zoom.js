// Lays the chart's bands end to end, and stretches them. The style picks the labels that fit.

const chart = document.getElementById("chart");
const scroller = chart.querySelector(".scroller");
const bands = chart.querySelectorAll(".band").length;
const names = chart.querySelector(".names").width.baseVal.value;
const [zoomOut, zoomIn, fit] = ["out", "in", "fit"].map((id) => document.getElementById(`zoom-${id}`));

const STEP = 1.6;
const READABLE_BAND = 620;
const WIDEST_BAND = 8000;

// The chart's width, in widths of its frame.
let zoom = 1;

function zoomTo(wanted) {
  const frame = scroller.clientWidth;
  const middle = (frame - names) / 2;
  const share = (scroller.scrollLeft + middle) / (scroller.scrollWidth - names);
  const most = (bands * WIDEST_BAND) / Math.max(frame, 1);
  zoom = Math.max(1, Math.min(wanted, most));
  chart.style.setProperty("--zoom", zoom);
  scroller.scrollLeft = share * (scroller.scrollWidth - names) - middle;
  zoomOut.disabled = fit.disabled = zoom === 1;
  zoomIn.disabled = zoom >= most;
}

zoomOut.addEventListener("click", () => zoomTo(zoom / STEP));
zoomIn.addEventListener("click", () => zoomTo(zoom * STEP));
fit.addEventListener("click", () => zoomTo(1));

chart.classList.add("strip");
document.getElementById("zoom").hidden = false;
zoomTo(bands * Math.max(1, (READABLE_BAND + names) / Math.max(scroller.clientWidth, 1)));
scroller.scrollLeft = 0;
