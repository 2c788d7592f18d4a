// Shows the frames that the engine recorded. It decides nothing: each frame says what changed.

const element = (id) => document.getElementById(id);

// At normal speed, in milliseconds: the least for one frame, and for crossing one band of the chart.
const FRAME_TIME = 110;
const BAND_TIME = 20000;

function replay(recording) {
  const frames = recording.frames.map(([share, time, transition, change, part, counts]) => ({
    share, time, transition, change, part, counts,
  }));
  const plots = [...document.querySelectorAll("#chart .plot")];
  const scroller = document.querySelector("#chart .scroller");
  const cursor = Object.assign(document.createElement("div"), { id: "cursor" });
  const [play, back, step, slider] = ["play", "back", "step", "time"].map(element);

  // How many frames have been applied, and the request for the next picture while playing.
  let shown = 0;
  let playing = null;

  function drawNet() {
    const tokens = [...recording.tokens];
    const busy = [...recording.busy];
    for (const frame of frames.slice(0, shown)) {
      busy[frame.transition] += frame.change;
      for (const [place, count] of frame.counts) tokens[place] = count;
    }
    for (const place of document.querySelectorAll("#net .net-place")) {
      const count = tokens[place.dataset.place];
      const text = ["", "●"][count] ?? (count < 1000 ? String(count) : "…");
      const holder = place.querySelector(".net-tokens");
      if (holder.textContent !== text) holder.textContent = text;
      holder.classList.toggle("dot", count === 1);
    }
    for (const transition of document.querySelectorAll("#net .net-transition")) {
      transition.classList.toggle("net-firing", busy[transition.dataset.transition] > 0);
    }
  }

  function describe(frame) {
    if (!frame) return "Play, step or drag the slider to move the tokens and the chart's cursor.";
    const [name, label] = recording.transitions[frame.transition];
    const part = frame.part === null ? "" : ` (${recording.parts[frame.part]})`;
    return `${name} ${frame.change > 0 ? "starts" : "finishes"}${label ? `: ${label}` : ""}${part}`;
  }

  function moveCursor(share) {
    const band = Math.min(Math.floor(share * plots.length), plots.length - 1);
    plots[band].append(cursor);
    cursor.style.left = `${(share * plots.length - band) * 100}%`;
    slider.value = share;
    const frame = scroller.getBoundingClientRect();
    const left = scroller.querySelector(".names").getBoundingClientRect().right;
    const x = cursor.getBoundingClientRect().left;
    if (x < left - 2 || x > frame.right - 8) scroller.scrollLeft += x - left - (frame.right - left) / 5;
  }

  const shareAt = (count) => frames[count - 1]?.share ?? 0;

  function show(count, share = shareAt(count)) {
    shown = count;
    drawNet();
    moveCursor(share);
    element("clock").textContent = `At ${frames[shown - 1]?.time ?? recording.start}`;
    element("event").textContent = describe(frames[shown - 1]);
    back.disabled = shown === 0;
    step.disabled = shown === frames.length;
  }

  function pause() {
    cancelAnimationFrame(playing);
    playing = null;
    play.textContent = "Play";
  }

  function start() {
    if (shown === frames.length) show(0);
    play.textContent = "Pause";
    let from = Number(slider.value);
    let waited = 0;
    let before = performance.now();
    const tick = (now) => {
      if (shown === frames.length) return pause();
      waited += Math.max(0, now - before) * Number(element("speed").value);
      before = now;
      const gap = frames[shown].share - from;
      const progress = waited / (FRAME_TIME + Math.max(0, gap) * plots.length * BAND_TIME);
      if (progress < 1) {
        moveCursor(from + gap * progress);
      } else {
        show(shown + 1);
        [from, waited] = [shareAt(shown), 0];
      }
      playing = requestAnimationFrame(tick);
    };
    playing = requestAnimationFrame(tick);
  }

  function seek(share) {
    pause();
    show(frames.filter((frame) => frame.share <= share).length, share);
  }

  play.addEventListener("click", () => (playing === null ? start() : pause()));
  for (const [button, by] of [[back, -1], [step, 1]]) {
    button.addEventListener("click", () => {
      pause();
      show(shown + by);
    });
  }
  slider.addEventListener("input", () => seek(Number(slider.value)));
  plots.forEach((plot, band) => {
    plot.addEventListener("click", (event) => {
      const box = plot.getBoundingClientRect();
      const within = Math.min(1, Math.max(0, (event.clientX - box.left) / box.width));
      seek((band + within) / plots.length);
    });
  });

  element("player").hidden = false;
  element("net").classList.add("replayed");
  show(0);
}

// A net too large to draw has no recording.
if (element("recording")) replay(JSON.parse(element("recording").textContent));
