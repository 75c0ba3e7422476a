import { App } from "./app.ts";

const app = new App();
document.body.append(...app.elements);

const url = new URLSearchParams(location.search).get("url");
if (url) app.openUrl(url);
else app.showWelcome();

// Only the user changes it so: they have pasted the address of another view.
addEventListener("hashchange", () => location.reload());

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
  app.openFiles([...event.dataTransfer.files]);
});

addEventListener("keydown", (event) => {
  const search = document.querySelector<HTMLInputElement>("input[type=search]");
  if (event.key !== "/" || !search || (event.target as Element).matches("input:not([type=range])")) return;
  event.preventDefault();
  search.focus();
  search.select();
});
