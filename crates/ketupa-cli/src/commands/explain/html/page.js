"use strict";
// Lists more justifications, or those with one axiom. Every piece is markup that is already escaped.
const BATCH = 50;
for (const source of document.querySelectorAll("section > script")) {
  const section = source.parentElement;
  const [list, status, more] = [".list", "[role=status]", ".more"].map(it => section.querySelector(it));
  let data, chosen, filter = null;

  const showMore = () => {
    data ??= JSON.parse(source.textContent);
    chosen ??= data.lists.filter(it => !filter || it.includes(Number(filter.dataset.piece)));
    const next = chosen.slice(list.children.length, list.children.length + BATCH);
    list.insertAdjacentHTML("beforeend", next.flat().map(piece => data.pieces[piece]).join(""));
    const axiom = filter?.closest("tr").lastElementChild.textContent;
    const noun = chosen.length === 1 ? "justification" : "justifications";
    status.textContent = `Showing ${list.children.length} of ${chosen.length} ${noun}${axiom ? ` with ${axiom}` : ""}.`;
    more.hidden = list.children.length === chosen.length;
  };

  section.querySelectorAll("button").forEach(button => button.disabled = false);
  section.addEventListener("click", event => {
    const button = event.target.closest("button");
    if (button === more) {
      const first = list.children.length;
      showMore();
      list.children[first].querySelector("a, summary")?.focus();
    } else if (button) {
      filter?.setAttribute("aria-pressed", "false");
      filter = button === filter ? null : button;
      filter?.setAttribute("aria-pressed", "true");
      chosen = null;
      list.replaceChildren();
      showMore();
      status.scrollIntoView();
    }
  });
}
