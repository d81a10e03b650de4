import { readdirSync, readFileSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { RENDERER_FOLDER } from '../../places';

export interface Page {
  readonly type: string;
  readonly body: Buffer;
}

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.woff2': 'font/woff2',
  '.svg': 'image/svg+xml',
};

/** The built window by path, read once. No request ever names a file on disk. */
export function readPages(): ReadonlyMap<string, Page> {
  const files = readdirSync(RENDERER_FOLDER, { recursive: true, encoding: 'utf8' }).filter(
    (file) => extname(file) in TYPES,
  );
  return new Map(
    files.map((file) => [
      file.replaceAll(sep, '/'),
      { type: TYPES[extname(file)], body: readFileSync(join(RENDERER_FOLDER, file)) },
    ]),
  );
}
