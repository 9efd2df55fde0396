// On the manual's site, a figure's button swaps its picture for the laboratory itself, and back again.

function connect(figure: Element): void {
  const [picture, button] = [figure.querySelector("img"), figure.querySelector("button")];
  if (!picture || !button) return;
  const frame = Object.assign(document.createElement("iframe"), { src: button.dataset.live, title: picture.alt });
  button.addEventListener("click", () => {
    const [old, next] = picture.isConnected ? [picture, frame] : [frame, picture];
    old.replaceWith(next);
    [button.textContent, button.dataset.otherLabel] = [button.dataset.otherLabel ?? "", button.textContent];
    next.scrollIntoView({ block: "nearest" });
  });
  addEventListener("message", ({ source, data }) => {
    if (source === frame.contentWindow && data.subject === "lti.frameResize") frame.style.height = `${data.height}px`;
  });
}

document.querySelectorAll(".live-figure").forEach(connect);
