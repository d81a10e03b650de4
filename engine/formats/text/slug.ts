const MAX_SLUG_LENGTH = 48;

/** A user's text as part of an id or a file name: only letters and digits, of any script, joined by hyphens. */
export function slugOf(text: string, fallback: string): string {
  const words = text
    .normalize()
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? [fallback];
  return Array.from(words.join('-')).slice(0, MAX_SLUG_LENGTH).join('').replace(/-$/, '');
}
