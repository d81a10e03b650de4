import { extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MUSIC_FILES } from '../../score/handler';

/** The last one on a command line, which also holds the app's folder and Chromium's switches. Linux desktops give URLs. */
export function musicFileIn(words: readonly string[]): string | undefined {
  const word = words.findLast(
    (candidate) =>
      !candidate.startsWith('--') && MUSIC_FILES.extensions.includes(extname(candidate).slice(1).toLowerCase()),
  );
  return word && (word.startsWith('file:///') ? fileURLToPath(word) : resolve(word));
}
