// The pieces of the kit.
import { GRAM, type Hertz, type Kilograms, type Semitones } from '../../units';
import { CYMBAL_BUILDS, type CymbalBuild } from './body/cymbal-builds';
import type { CymbalFamily, HeadFamily, PlateFamily } from './parameters';
import { BODIES, type Body } from './percussion/bodies';

export interface Member {
  readonly name: string;
  readonly family: HeadFamily | CymbalFamily | PlateFamily | 'percussion';
  /** Above the largest of its family. */
  readonly interval: Semitones;
  /** To the right of its family's place, where 1 is half the stereo image. */
  readonly offset: number;
}

export interface HeadMember extends Member {
  readonly kind: 'head';
  readonly family: HeadFamily;
}

export interface PlateMember extends Member {
  readonly kind: 'plate';
  readonly family: PlateFamily;
  readonly modes: number;
  readonly highest: Hertz;
  readonly mass: Kilograms;
}

export interface CymbalMember extends Member {
  readonly kind: 'cymbal';
  readonly family: CymbalFamily;
  readonly build: CymbalBuild;
  /** Where its modes fall. */
  readonly seed: number;
}

export interface PercussionMember extends Member {
  readonly kind: 'percussion';
  readonly family: 'percussion';
  readonly body: Body;
}

export type AnyMember = HeadMember | CymbalMember | PlateMember | PercussionMember;

function heads(family: HeadFamily, members: Record<string, Semitones>): HeadMember[] {
  return Object.entries(members).map(([name, interval], index, all) => ({
    kind: 'head',
    family,
    name,
    interval,
    offset: 0.16 * ((all.length - 1) / 2 - index),
  }));
}

function plate(name: PlateFamily, highest: Hertz, grams: number): PlateMember {
  return { kind: 'plate', name, family: name, modes: 16, highest, mass: grams * GRAM, interval: 0, offset: 0 };
}

function cymbal(name: string, family: CymbalFamily, build: CymbalBuild, seed: number, offset = 0): CymbalMember {
  return { kind: 'cymbal', name, family, build, seed, interval: 0, offset };
}

/** They stand to the left and the right in turn. */
const PERCUSSION = Object.entries(BODIES).map(([name, body], index): PercussionMember => ({
  kind: 'percussion',
  name,
  family: 'percussion',
  body,
  interval: 0,
  offset: 0.4 * Math.sin(2 * index),
}));

export const DRUMS: readonly AnyMember[] = [
  ...heads('kick', { kick: 0 }),
  ...heads('snare', { snare: 0 }),
  ...heads('tom', { 'tom-1': 0, 'tom-2': 2.4, 'tom-3': 6, 'tom-4': 9, 'tom-5': 12.2, 'tom-6': 15.5 }),
  ...heads('conga', { 'low-conga': 0, 'high-conga': 5 }),
  ...heads('bongo', { 'low-bongo': 0, 'high-bongo': 5 }),
  cymbal('hi-hat', 'hiHat', CYMBAL_BUILDS.hiHat, 1),
  cymbal('crash-1', 'crash', CYMBAL_BUILDS.crash, 2, -0.35),
  cymbal('crash-2', 'crash', CYMBAL_BUILDS.secondCrash, 3, 0.45),
  cymbal('splash', 'crash', CYMBAL_BUILDS.splash, 4, 0.1),
  cymbal('ride', 'ride', CYMBAL_BUILDS.ride, 5),
  plate('cowbell', 6500, 450),
  plate('rim', 7000, 200),
  cymbal('china', 'crash', CYMBAL_BUILDS.china, 6, 0.45),
  ...heads('timbale', { 'low-timbale': 0, 'high-timbale': 5 }),
  ...PERCUSSION,
];

export function drumNamed(name: string): number {
  return DRUMS.findIndex((drum) => drum.name === name);
}
