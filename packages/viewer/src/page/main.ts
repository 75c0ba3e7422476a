import { App } from "./app.ts";
import { filesIn } from "./dropping.ts";

const app = new App();
document.body.append(...app.elements);

app.followAddress();
addEventListener("popstate", () => app.followAddress());

addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});

addEventListener("dragleave", () => document.body.classList.remove("dropping"));

addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  filesIn(event.dataTransfer).then(
    (files) => app.openFiles(files),
    ({ message }) => app.tell(message),
  );
});

addEventListener("keydown", (event) => {
  const search = document.querySelector<HTMLInputElement>("input[type=search]");
  if (
    event.key !== "/" ||
    !search ||
    (event.target as Element).matches("input:not([type=range], [type=checkbox])")
  )
    return;
  event.preventDefault();
  search.focus();
  search.select();
});
