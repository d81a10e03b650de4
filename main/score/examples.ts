// The scores that ship with Soundpost: pieces to hear, and templates to start from.
import { basename } from 'node:path';
import type { KnownFile } from './protocol';

function byPath(kind: string, files: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(Object.entries(files).map(([path, text]) => [`${kind}:${basename(path)}`, text]));
}

export const EXAMPLES = byPath(
  'example',
  import.meta.glob<string>('../../presets/scores/*.score', { eager: true, query: '?raw', import: 'default' }),
);

export const TEMPLATES = byPath(
  'template',
  import.meta.glob<string>('../../presets/templates/*.score', { eager: true, query: '?raw', import: 'default' }),
);

/** Each is named by its file, and described by the opening of the comment that it starts with. */
export function listed(scores: ReadonlyMap<string, string>): KnownFile[] {
  return [...scores].map(([path, text]) => ({
    name: path.replace(/^\w+:|\.score$/g, ''),
    path,
    about: /^\/\/ *(.*?)(?::|\.?$)/m.exec(text)?.[1],
  }));
}
