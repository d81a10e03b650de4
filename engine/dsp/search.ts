/** The last of some items in order that is not past a value, or else the first. */
export function indexAt<Item>(items: readonly Item[], value: number, placeOf: (item: Item) => number): number {
  let low = 0;
  let high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (placeOf(items[middle]) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
