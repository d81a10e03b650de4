// The one place where bytes become text.

function tryUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** UTF-16 shows itself by its mark, or by the zero half of a first character that is plain ASCII. */
function utf16Order([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

export interface DecodedText {
  readonly text: string;
  /** True when the bytes were not Unicode. Nothing in a file says which code page it uses. */
  readonly guessed: boolean;
}

/** What an XML file says that it is in, unless that is the Unicode which it has turned out not to be. */
function declaredDecoder(bytes: Uint8Array): InstanceType<typeof TextDecoder> | undefined {
  const label = /^<\?xml[^>]*encoding *= *["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 200)))?.[1];
  try {
    return label === undefined || /^utf/i.test(label) ? undefined : new TextDecoder(label);
  } catch {
    return undefined;
  }
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. What is mostly neither is taken as Windows-1252. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const order = utf16Order(bytes);
  const text = order ? new TextDecoder(order).decode(bytes) : tryUtf8(bytes);
  if (text !== undefined) return { text, guessed: false };
  const declared = declaredDecoder(bytes);
  if (declared) return { text: declared.decode(bytes), guessed: false };
  const lenient = new TextDecoder().decode(bytes);
  const wide = lenient.replace(/\p{ASCII}+/gu, '');
  const isStray = 2 * wide.replaceAll('\ufffd', '').length >= wide.length;
  return { text: isStray ? lenient : new TextDecoder('windows-1252').decode(bytes), guessed: true };
}
