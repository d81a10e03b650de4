// Where the window was. It belongs to this computer's screens, so it is kept beside the library and not in it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BrowserWindow, type Rectangle, screen } from 'electron';
import { z } from 'zod';
import { clamp } from '../../../engine/dsp/scalar';

const FILE = 'window.json';
const FIRST_SIZE = { width: 1360, height: 880 };
const schema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int().min(1),
  height: z.int().min(1),
  maximised: z.boolean(),
});

function read(home: string): z.infer<typeof schema> | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(join(home, FILE), 'utf8')));
  } catch {
    return undefined;
  }
}

/** It is brought onto the nearest screen, since the one that it was on may be gone. */
export function lastPlacement(home: string): { bounds: Partial<Rectangle>; maximised: boolean } {
  const last = read(home);
  const area = (last ? screen.getDisplayMatching(last) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min((last ?? FIRST_SIZE).width, area.width);
  const height = Math.min((last ?? FIRST_SIZE).height, area.height);
  const corner = last && {
    x: clamp(last.x, area.x, area.x + area.width - width),
    y: clamp(last.y, area.y, area.y + area.height - height),
  };
  return { bounds: { ...corner, width, height }, maximised: last?.maximised ?? false };
}

export function keepPlacement(home: string, window: BrowserWindow): void {
  try {
    writeFileSync(join(home, FILE), JSON.stringify({ ...window.getNormalBounds(), maximised: window.isMaximized() }));
  } catch {
    // It then opens at its first size, and the library has already said what is wrong with the folder.
  }
}
