// Copies of the library, and what becomes of a library that is damaged.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';

const AUTOMATIC = /^library-.*\.sqlite$/;
const MOST_KEPT = 3;
/** A library larger than this, which is one that holds recordings, is copied only once in a while. */
const SMALL_BYTES = 32 * 1024 * 1024;
const WHILE_MS = 6 * 60 * 60 * 1000;

function folderOf(library: string): string {
  return join(dirname(library), 'backups');
}

function stamp(): string {
  return `${new Date().toISOString().replace(/[:.]/g, '-')}-${process.pid}`;
}

function filesIn(folder: string, pattern: RegExp): string[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => pattern.test(name)) : [];
  return names.sort().map((name) => join(folder, name));
}

export function latestBackup(library: string): string | undefined {
  return filesIn(folderOf(library), AUTOMATIC).at(-1);
}

export function backupIsDue(library: string): boolean {
  const latest = latestBackup(library);
  return !latest || statSync(library).size < SMALL_BYTES || Date.now() - statSync(latest).mtimeMs > WHILE_MS;
}

/** SQLite reads every page to make the copy, so a damaged library never replaces a good backup. */
export function backUp(database: Database): string {
  const folder = folderOf(database.name);
  const target = join(folder, `library-${stamp()}.sqlite`);
  mkdirSync(folder, { recursive: true });
  try {
    database.prepare('VACUUM INTO ?').run(`${target}.part`);
    renameSync(`${target}.part`, target);
  } finally {
    rmSync(`${target}.part`, { force: true });
  }
  const abandoned = filesIn(folder, /\.part(-journal)?$/).filter(
    (file) => Date.now() - statSync(file).mtimeMs > WHILE_MS,
  );
  for (const file of [...filesIn(folder, AUTOMATIC).slice(0, -MOST_KEPT), ...abandoned]) rmSync(file, { force: true });
  return target;
}

/** Returns its new path. */
export function setAside(library: string): string {
  const target = join(dirname(library), `library-damaged-${stamp()}.sqlite`);
  if (existsSync(`${library}-journal`)) renameSync(`${library}-journal`, `${target}-journal`);
  renameSync(library, target);
  return target;
}

/** Takes the last backup out of the rotation, where those of a new, empty library would push it out. */
export function keepLatestBackup(library: string): void {
  const latest = latestBackup(library);
  if (latest) renameSync(latest, join(folderOf(library), `offered-${stamp()}.sqlite`));
}

export function offeredBackups(library: string): string[] {
  return filesIn(folderOf(library), /^offered-.*\.sqlite$/);
}

/** The file stays, but is no longer offered. */
export function withdrawOffer(backup: string): void {
  renameSync(backup, backup.replace(/offered-([^/\\]*)$/, 'kept-$1'));
}
