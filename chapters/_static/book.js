// Called by a notebook's script (NAME.ipynb.js), which the build writes beside the notebook.
function saveFile(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  link.download = name;
  link.click();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (link?.matches(".to-code")) {
    link.closest(".cell").querySelectorAll("details").forEach((fold) => (fold.open = true));
  } else if (link?.pathname.endsWith(".ipynb") && link.host === location.host) {
    if (location.protocol === "file:") {
      // Browsers ignore `download` on a page opened from a folder, and would show the raw JSON.
      event.preventDefault();
      document.head.append(Object.assign(document.createElement("script"), { src: `${link.href}.js` }));
    } else {
      link.download = decodeURIComponent(link.pathname.split("/").pop());
      link.removeAttribute("target");
    }
  }
});
