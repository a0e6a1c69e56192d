
const map = byId("map").querySelector("svg");
const marks = [...map.querySelectorAll("[data-base]")];

// Only the chosen mark takes the focus from Tab, so that one more Tab leaves the map.
function choose(mark) {
  const before = map.querySelector(".selected");
  before?.classList.remove("selected");
  before?.setAttribute("tabindex", -1);
  mark.classList.add("selected");
  mark.setAttribute("tabindex", 0);
  const close = element("button", { id: "close", onclick: closeCard }, "close");
  byId("chosen").replaceChildren(close, card(bases[mark.dataset.base]));
}

function openCard(mark) {
  choose(mark);
  mark.focus();
  byId("chosen").classList.add("open");
}

function closeCard() {
  byId("chosen").classList.remove("open");
}

function centre(mark) {
  const { x, y, width, height } = mark.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

// The nearest mark in this direction. Distance to the side counts thrice, which keeps to a row or a column.
function neighbour(mark, [right, down]) {
  const [x0, y0] = centre(mark);
  let [nearest, least] = [mark, Infinity];
  for (const other of marks) {
    const [x, y] = centre(other);
    const ahead = (x - x0) * right + (y - y0) * down;
    const distance = ahead + 3 * Math.abs((x - x0) * down - (y - y0) * right);
    if (ahead > 0.5 && distance < least) [nearest, least] = [other, distance];
  }
  return nearest;
}

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1], Enter: [0, 0], " ": [0, 0] };
byId("map").onkeydown = (event) => {
  if (event.key === "Escape") closeCard();
  if (!(event.key in DIRECTIONS)) return;
  event.preventDefault();
  openCard(neighbour(map.querySelector(".selected"), DIRECTIONS[event.key]));
};
byId("map").onclick = (event) => {
  const mark = event.target.closest("[data-base]");
  if (mark) openCard(mark);
};
map.setAttribute("role", "group");
for (const mark of marks) mark.setAttribute("role", "button");
if (marks.length) choose(marks[0]);

// On a phone the legend leaves the map, and stands above it.
const WITHOUT_LEGEND = { left: 8, width: 740 };
const { width: fullWidth, height } = map.viewBox.baseVal;
for (const size of ["width", "height"]) map.removeAttribute(size);
const phone = matchMedia("(max-width: 700px)");
phone.onchange = () => {
  const { left, width } = phone.matches ? WITHOUT_LEGEND : { left: 0, width: fullWidth };
  map.setAttribute("viewBox", `${left} 0 ${width} ${height}`);
};
phone.onchange();
data.bands.forEach(([label], band) => {
  const number = bases.filter((base) => base.band === band).length;
  if (number) byId("legend").append(badge(band, `${label}: ${count(number)}`));
});
