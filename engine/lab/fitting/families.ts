// The parameters of one family of the kit have its name in front.

export function keyIn(family: string, name: string): string {
  return family + name[0].toUpperCase() + name.slice(1);
}

export function inFamily<Value>(family: string, values: Readonly<Record<string, Value>>): Record<string, Value> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [keyIn(family, name), value]));
}
