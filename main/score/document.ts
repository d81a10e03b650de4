// The score that is open, and the files that it comes from and goes to. Every edit is stored, so a crash loses none.
import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf, quote } from '../../engine/errors';
import { merged } from '../../engine/formats/text/difference';
import { slugOf } from '../../engine/formats/text/slug';
import { MAX_NOTATION_BYTES } from '../../engine/score/model/piece';
import { writeTextFile } from '../files/pending-file';
import { makeFolder, onFile } from '../files/system-errors';
import type { Services } from '../request-handler';
import { type Direction, History } from '../session/history';
import type { KnownFile, ScoreRequest } from './protocol';
import type { ScoreSource } from './reader';
import { readSetting, writeSetting } from '../library/preferences';

const FIRST_TEXT = `title "Untitled"
tempo 100

bass:          | A1:4. A1:8 E2:4 G2 | F2:4. F2:8 G2:4 E2 |
guitar chords: | strum=D-DU-UDU Am  | F G                |
hat:           | x- x- x- x-        | x- x- x- xo        |
snare:         | -- X- -- X-        | -- X- -g X-        |
kick:          | x- -x x- --        | x- -x x- --        |
`;
const MOST_RECENT = 12;
const MOST_CHARACTERS_TO_UNDO = 2 ** 26;
/** A window's edit is of a text that is at most this many changes old. */
const MOST_BASES = 32;

const draftSchema = z.object({ text: z.string(), name: z.string(), path: z.string().optional(), edited: z.boolean() });
type Draft = z.infer<typeof draftSchema>;
export const UNTITLED: Draft = { text: FIRST_TEXT, name: 'untitled.score', edited: false };

export class ScoreDocument {
  draft: Draft;
  revision: string = randomUUID();
  readonly history = new History<string>((text) => text.length / MOST_CHARACTERS_TO_UNDO);
  /** The last few texts, by their revisions. */
  private readonly bases = new Map<string, string>();
  private recentPaths: string[];
  private warned = false;
  /** Where a shell with no dialogs keeps scores, and copies of the files that it was sent. */
  private readonly folder: string;
  private readonly inbox: string;

  constructor(private readonly services: Services) {
    this.folder = join(services.home, 'scores');
    this.inbox = join(services.home, 'opened');
    this.draft = draftSchema.catch(UNTITLED).parse(this.read('score.draft'));
    this.recentPaths = z.array(z.string()).catch([]).parse(this.read('score.recent'));
  }

  get source(): ScoreSource {
    const { text, name, path = join(this.folder, name) } = this.draft;
    return { text, name, path };
  }

  /** The latest first, and then whatever else has been saved in the library's folder. */
  get recent(): KnownFile[] {
    const saved = existsSync(this.folder) ? readdirSync(this.folder).filter((name) => name.endsWith('.score')) : [];
    return [...new Set([...this.recentPaths, ...saved.map((name) => join(this.folder, name))])].map((path) => ({
      name: basename(path),
      path,
    }));
  }

  /** Edits with the same `gesture` are undone together. */
  edit(text: string, gesture = '', revision: string = randomUUID()): void {
    this.noteBase(this.revision, this.draft.text);
    this.revision = revision;
    if (text === this.draft.text) return;
    this.history.leave(this.draft.text, gesture);
    this.keep({ ...this.draft, text, edited: true });
  }

  /** Takes a window's text, and keeps what a knob or another window has written while that was on its way. */
  type({ text, revision, base = this.revision, gesture }: Extract<ScoreRequest, { kind: 'score-edit' }>): void {
    const present = this.draft.text;
    const whole = merged(this.bases.get(base) ?? present, present, text);
    this.edit(whole, gesture && `typing ${gesture}`, whole === text ? revision : undefined);
    this.noteBase(revision, text);
  }

  go(direction: Direction): void {
    if (!this.history.next(direction)) return;
    this.noteBase(this.revision, this.draft.text);
    this.revision = randomUUID();
    this.keep({ ...this.draft, text: this.history.go(direction, this.draft.text), edited: true });
  }

  replace(draft: Draft = UNTITLED): void {
    this.revision = randomUUID();
    this.history.clear();
    this.bases.clear();
    // The editor counts each line end as one character.
    this.keep({ ...draft, text: draft.text.replace(/\r\n?/g, '\n') });
  }

  /** What was converted, or sent as a copy, is not saved back to where it came from. */
  opened(path: string, text: string, converted: boolean): void {
    const name = converted ? `${basename(path, extname(path))}.score` : basename(path);
    this.replace({ text, name, path: converted || dirname(path) === this.inbox ? undefined : path, edited: false });
    this.remember(path);
  }

  /** Gives the path of the copy. */
  receive(name: string, offset: number, bytes: Uint8Array): string {
    const path = join(this.inbox, `${slugOf(basename(name, extname(name)), 'file')}.${slugOf(extname(name), 'score')}`);
    if (offset + bytes.length > MAX_NOTATION_BYTES)
      throw new InputError(`${name}: a file may be at most ${MAX_NOTATION_BYTES / 2 ** 20} MB.`);
    onFile(path, 'written', () => {
      makeFolder(this.inbox);
      if (offset === 0) rmSync(path, { force: true });
      else if (statSync(path).size !== offset) throw new InputError(`${name} did not arrive whole. Open it again.`);
      appendFileSync(path, bytes);
    });
    return path;
  }

  pathFor(name: string): string {
    const path = join(this.folder, `${slugOf(name.replace(/\.score$/i, ''), 'untitled')}.score`);
    if (path !== this.draft.path && existsSync(path))
      throw new InputError(`There is a score ${quote(basename(path))} already. Choose another name.`);
    makeFolder(this.folder);
    return path;
  }

  save(path: string): void {
    writeTextFile(path, this.draft.text);
    this.keep({ ...this.draft, name: basename(path), path, edited: false });
    this.remember(path);
  }

  private noteBase(revision: string, text: string): void {
    this.bases.set(revision, text);
    for (const old of [...this.bases.keys()].slice(0, -MOST_BASES)) this.bases.delete(old);
  }

  private keep(draft: Draft): void {
    this.draft = draft;
    this.write('score.draft', draft);
  }

  private remember(path: string): void {
    const paths = [path, ...this.recentPaths.filter((other) => other !== path)];
    for (const old of paths.splice(MOST_RECENT)) if (dirname(old) === this.inbox) rmSync(old, { force: true });
    this.recentPaths = paths;
    this.write('score.recent', paths);
  }

  private read(key: string): unknown {
    return this.tryStore(() => readSetting(this.services.store, key));
  }

  private write(key: string, value: unknown): void {
    this.tryStore(() => writeSetting(this.services.store, key, value));
  }

  /** The editor works on without the library, and says so once. */
  private tryStore<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!this.warned)
        this.services.broadcast({ kind: 'notice', text: `Unsaved text will not survive a crash. ${messageOf(error)}` });
      this.warned = true;
      return undefined;
    }
  }
}
