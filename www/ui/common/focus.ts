// Keeps the keyboard's focus inside the laboratory, where Ctrl+Z and Tab go on working.

function isUsable(node: HTMLElement): boolean {
  return node.getClientRects().length > 0 && !node.matches(":disabled") && !node.closest("[inert]");
}

/**
 * A click or a key may remove, hide or disable the element that has the focus, as Pin and Delete do. The browser would
 * then give the focus to the document. This gives it to the panel in which the element stood.
 */
export function keepFocusWithin(root: HTMLElement): void {
  const focused = (): Element | null => (root.getRootNode() as ShadowRoot).activeElement;
  const check = (): void => {
    const before = focused() as HTMLElement | null;
    if (!before || !root.contains(before) || before.closest("dialog")) return;
    const panel = before.parentElement?.closest("section");
    setTimeout(() => {
      const { activeElement, body } = root.ownerDocument;
      const hasMovedOn = focused() !== before && activeElement !== body;
      if (!root.isConnected || hasMovedOn || isUsable(before)) return;
      const heir = panel && isUsable(panel) ? panel : root;
      if (!heir.hasAttribute("tabindex")) {
        heir.tabIndex = -1;
        heir.addEventListener("blur", () => heir.removeAttribute("tabindex"), { once: true });
      }
      heir.focus({ preventScroll: true });
    });
  };
  for (const type of ["click", "keydown"]) root.addEventListener(type, check, { capture: true });
}
