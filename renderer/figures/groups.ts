// A section of a patch, divided into a few controls at a time, each with the figures that they move.
import type { ParameterValues, Section } from '../../engine/patches/parameters';
import type { Figure, Surroundings } from './figure';

export type Drawing<Values = ParameterValues> = (values: Values, surroundings: Surroundings) => Figure;

export interface Group {
  readonly name: string;
  readonly keys: readonly string[];
  /** The first is the one to show where there is room for only one. */
  readonly drawings: readonly Drawing[];
}

/** By the section's title. */
export type Grouping = Readonly<Partial<Record<string, readonly Group[]>>>;

/** Gives a way to write the groups of an instrument whose patches have these values. */
export function grouper<Values>(): (
  name: string,
  keys: readonly (keyof Values & string)[],
  ...drawings: Drawing<Values>[]
) => Group {
  return (name, keys, ...drawings) => ({ name, keys, drawings: drawings as unknown as Drawing[] });
}

/** Instruments of one family share a grouping, so keys that this one lacks are passed over. What no group names comes last. */
export function groupsOf({ title, parameters }: Section, grouping: Grouping): Group[] {
  const named = grouping[title] ?? [];
  const others = Object.keys(parameters).filter((key) => !named.some(({ keys }) => keys.includes(key)));
  return [...named, { name: named.length > 0 ? 'More' : title, keys: others, drawings: [] }]
    .map((group) => ({ ...group, keys: group.keys.filter((key) => key in parameters) }))
    .filter(({ keys }) => keys.length > 0);
}
