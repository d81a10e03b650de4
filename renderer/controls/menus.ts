/** For a list that is a menu, and goes back to its heading. */
export function chosenFrom({ currentTarget: list }: { currentTarget: HTMLSelectElement }): string {
  const { value } = list;
  list.value = '';
  return value;
}

/** Whether a key belongs to a field or a dialog, and so is no shortcut and no note. */
export function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.closest('dialog, [type=text], [type=search], .cm-editor') !== null;
}
