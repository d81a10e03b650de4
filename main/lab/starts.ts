import type { Settings } from '../../engine/lab/job';
import type { Patch } from '../../engine/patches/patch';
import { FACTORY_PATCHES } from '../library/factory';

/** The usual one first. */
const STARTS: Readonly<Record<string, readonly string[] | undefined>> = {
  'modal-bass': ['finger', 'pick', 'slap'],
  'waveguide-bass': ['finger', 'pick', 'slap'],
  guitar: ['steel', 'nylon'],
  'electric-guitar': ['clean', 'jazz', 'flatwound'],
  violin: ['arco', 'pizzicato', 'viola', 'cello', 'cello-pizzicato', 'double-bass', 'upright'],
  drums: ['kit'],
};

/** The factory patches that a fit may start from, when it is given none. */
export function startsFor({ instrument }: Pick<Settings, 'instrument'>): Patch[] {
  return (STARTS[instrument] ?? []).flatMap((name) => FACTORY_PATCHES.get(`${instrument}/${name}`) ?? []);
}

export function allStarts(): Patch[] {
  return Object.keys(STARTS).flatMap((instrument) => startsFor({ instrument }));
}
