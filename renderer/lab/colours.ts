// A canvas knows nothing of the theme, so it reads the colours as it draws, and draws again when they may have changed.

export function colourOf(element: Element, name: string): string {
  return getComputedStyle(element).getPropertyValue(`--${name}`).trim();
}

/** Calls back at once, and then whenever the element's size or the theme changes. Returns the way to stop. */
export function whenLookChanges(element: Element, redraw: () => void): () => void {
  const [size, theme] = [new ResizeObserver(redraw), new MutationObserver(redraw)];
  const system = matchMedia('(prefers-color-scheme: dark)');
  size.observe(element);
  theme.observe(document.documentElement, { attributes: true });
  system.addEventListener('change', redraw);
  return () => {
    size.disconnect();
    theme.disconnect();
    system.removeEventListener('change', redraw);
  };
}
