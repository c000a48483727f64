// The theme's link opens the source in a tab, if the browser can show it.
for (const link of document.querySelectorAll("a.btn-download-source-button")) {
  link.removeAttribute("target");
  link.download = link.pathname.split("/").pop();
  // From the disk a browser ignores `download`. The build writes a script in its place.
  if (location.protocol === "file:")
    link.addEventListener("click", (event) => {
      event.preventDefault();
      const script = document.createElement("script");
      script.src = `${link.href}.js`;
      document.head.append(script);
    });
}

function saveSource(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
}
