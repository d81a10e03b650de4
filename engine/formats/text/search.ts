function plain(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** Whether every word of the query is somewhere in the texts, whatever its case and accents. */
export function matchesSearch(query: string, texts: readonly string[]): boolean {
  const all = plain(texts.join('\n'));
  return plain(query)
    .split(/\s+/)
    .every((word) => all.includes(word));
}
