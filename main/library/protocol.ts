// What a window may ask of the library, and what it is told.
import { z } from 'zod';
import { MAX_SET_BYTES } from '../../engine/host/sets/set';
import { request, shortText } from '../request-parts';
import type { PatchSummary, PatchVersion } from './patches';
import type { FactorySetSummary, SetSummary } from './sets';

/** The largest file in base 64, with room to spare. */
export const MAX_REQUEST_BYTES = 1.5 * MAX_SET_BYTES;

const id = shortText;
const name = shortText;

export const libraryRequestSchemas = [
  request('library-save-patch', { name }),
  request('library-save-set', { name }),
  /** A patch or a set, which is then played. */
  request('library-import', { fileName: shortText, base64: z.string().max(MAX_REQUEST_BYTES) }),
  // From here on, an id is a patch's or a set's wherever both make sense.
  request('library-export', { id }),
  request('library-rename', { id, name }),
  request('library-duplicate', { id }),
  request('library-delete', { id }),
  request('library-favourite', { id, favourite: z.boolean() }),
  request('library-tag', { id, tags: z.array(shortText).max(1000) }),
  request('library-versions', { id }),
  request('library-restore', { wanted: z.boolean() }),
] as const;

export type LibraryRequest = z.infer<(typeof libraryRequestSchemas)[number]>;

export interface LibraryState {
  readonly patches: readonly PatchSummary[];
  readonly sets: readonly SetSummary[];
  readonly factorySets: readonly FactorySetSummary[];
  readonly problem: string | null;
  /** After a damaged library has been set aside: when the backup on offer was made. */
  readonly backup: string | null;
}

export type LibraryUpdate =
  | { readonly kind: 'library'; readonly state: LibraryState }
  | { readonly kind: 'versions'; readonly id: string; readonly versions: readonly PatchVersion[] }
  | { readonly kind: 'exported'; readonly fileName: string; readonly text: string };
