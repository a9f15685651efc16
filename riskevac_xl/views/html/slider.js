"use strict";
for (const film of document.querySelectorAll(".film")) {
  const frames = JSON.parse(film.querySelector("script").textContent);
  const [slider, button, clock] = ["input", "button", "output"].map((tag) => film.querySelector(tag));
  const persons = document.documentElement.lang === "ja" ? " 人" : " p.";
  const whole = (people) => Math.ceil(people - 0.005); // a part of a person is still somebody
  let timer = null;

  const showSpace = (outline, frame) => {
    const { ceiling, heights, people } = frames.spaces[outline.dataset.space];
    const words = people && whole(people[frame]) > 0 ? [whole(people[frame]) + persons] : [];
    if (heights) {
      const drop = Math.min((ceiling - heights[frame]) / (ceiling - frames.limit), 1);
      outline.setAttribute("fill", heights[frame] <= frames.limit ? "#ef8a8a" : `hsl(0 0% ${100 - 42 * drop}%)`);
      words.push(heights[frame].toFixed(2) + " m");
    }
    film.querySelector(`[data-detail="${outline.dataset.space}"]`).textContent = words.join(" / ");
  };

  const showQueue = (mark, queue) => {
    const count = Math.round(queue);
    mark.querySelector("circle").setAttribute("r", count ? Math.min(6 + Math.sqrt(count), 20) : 0);
    mark.querySelector("text").textContent = count || "";
  };

  const show = () => {
    const frame = Number(slider.value);
    clock.textContent = `t = ${frames.times[frame]} s`;
    film.querySelectorAll(".space").forEach((outline) => showSpace(outline, frame));
    film.querySelectorAll(".queue").forEach((mark, door) => showQueue(mark, frames.queues[door]?.[frame] ?? 0));
  };

  const stop = () => {
    clearInterval(timer);
    timer = null;
    button.textContent = "▶";
  };

  button.addEventListener("click", () => {
    if (timer) return stop();
    if (slider.value === slider.max) slider.value = 0;
    button.textContent = "❚❚";
    timer = setInterval(() => {
      slider.stepUp();
      show();
      if (slider.value === slider.max) stop();
    }, 80);
  });
  slider.addEventListener("input", show);
  slider.value = frames.first;
  show();
}
