const cards = [...document.querySelectorAll("main > .cards form")];
const entryOf = (card) => card.querySelector("label input");
let sending = Promise.resolve();
let unsent = 0;

function contentOf(form) {
  const fields = Object.fromEntries(new FormData(form));
  if (form.dataset.action === "answers") return { answers: fields };
  if (form.dataset.action !== "override") return fields;
  return { item: entryOf(form).name, points: entryOf(form).value, comment: "" };
}

function goTo(card) {
  entryOf(card).focus();
  entryOf(card).select();
}

// The next box is ready at once; the entries follow one after another.
function submit(form) {
  const content = contentOf(form);
  form.classList.remove("failed");
  form.classList.add("done");
  const after = [...cards.slice(cards.indexOf(form) + 1), ...cards].find((card) => !card.classList.contains("done"));
  if (after && cards.includes(form)) goTo(after);
  unsent += 1;
  sending = sending
    .then(() => post(form.dataset.action, content, form.dataset.address))
    .then(() => document.querySelector(".failed") || say("Saved."))
    .catch((error) => {
      form.classList.replace("done", "failed");
      say(`Not saved. ${error.message}`);
    })
    .then(() => {
      unsent -= 1;
      const hasFailed = Boolean(document.querySelector(".failed"));
      document.getElementById("status").className = hasFailed ? "wrong" : "";
      const isLast = !("stays" in form.dataset) || cards.every((card) => card.classList.contains("done"));
      if (isLast && !unsent && !form.classList.contains("failed")) location.reload();
    });
}

for (const form of document.querySelectorAll("main form")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit(form);
  });
  form.addEventListener("input", () => form.classList.remove("done"));
}
for (const button of document.querySelectorAll(".turn")) {
  let turns = 0;
  button.addEventListener("click", () => (button.closest(".problem").querySelector("img").style.rotate = `${90 * ++turns}deg`));
}
addEventListener("beforeunload", (event) => unsent && event.preventDefault());
if (cards.length) goTo(cards[0]);
