// The answer boxes, in working order. Enter moves on as Tab does.
const boxes = [...document.querySelectorAll("td :is(input, textarea)")];
const answers = () => Object.fromEntries(boxes.map((box) => [box.name, box.value]));
const say = (text) => (document.getElementById("status").textContent = text);

boxes.forEach((box, index) =>
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || box.rows || event.isComposing || event.altKey || event.ctrlKey) return;
    event.preventDefault();
    const next = boxes[index + (event.shiftKey ? -1 : 1)];
    (next ?? document.querySelector(".bar button, .bar .button")).focus();
    next?.select();
  }),
);

// Keeps what is typed through a reload. Returns false if the browser allows no storage.
function keepTyping(storage, key) {
  try {
    const store = window[storage];
    const kept = () => JSON.parse(store.getItem(key) ?? "{}");
    const before = kept();
    for (const box of boxes) {
      box.value = before[box.name] ?? box.value;
      box.addEventListener("input", () => store.setItem(key, JSON.stringify({ ...kept(), [box.name]: box.value })));
    }
    store.setItem(key, JSON.stringify(before));
    return true;
  } catch {
    return false;
  }
}
