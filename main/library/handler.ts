import { InputError, messageOf, within } from '../../engine/errors';
import { slugOf } from '../../engine/formats/text/slug';
import { formatSet, looksLikeSet } from '../../engine/host/sets/set';
import { readSet } from '../../engine/host/sets/set-file';
import { readPatch } from '../../engine/instruments/patch-check';
import { formatPatch, MAX_PATCH_BYTES } from '../../engine/patches/patch';
import type { RequestHandler, Send, Services } from '../request-handler';
import type { Session } from '../session/session';
import { factorySummaries } from './patches';
import type { LibraryRequest, LibraryState } from './protocol';
import { backupOnOffer, declineBackup, restoreBackup } from './restore';
import { factorySetSummaries } from './sets';

/** How often it looks for what the command line has stored. */
const LOOK_MS = 1000;
/** A backup follows a save by this long, since the process may never get to close. */
const BACKUP_DELAY_MS = 5000;

function isSet(id: string): boolean {
  return id.startsWith('set/');
}

export class LibraryHandler implements RequestHandler<LibraryRequest> {
  private readonly lookTimer = setInterval(() => this.look(), LOOK_MS);
  private backupTimer: NodeJS.Timeout | undefined;
  private versionSeen = '';

  constructor(
    private readonly services: Services,
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {}

  /** With the factory's patches and sets alone, if the library cannot be used. */
  get state(): LibraryState {
    const { library, sets, store } = this.services;
    const factorySets = factorySetSummaries();
    try {
      return { patches: library.list(), sets: sets.list(), factorySets, problem: null, backup: backupOnOffer(store) };
    } catch (error) {
      return { patches: factorySummaries(), sets: [], factorySets, problem: messageOf(error), backup: null };
    }
  }

  greet(send: Send): void {
    send({ kind: 'library', state: this.state });
  }

  handle(request: LibraryRequest, reply: Send): void {
    const { library, sets } = this.services;
    if (request.kind === 'library-versions') {
      reply({ kind: 'versions', id: request.id, versions: library.versions(request.id) });
    } else if (request.kind === 'library-export') {
      const item = isSet(request.id) ? sets.get(request.id) : library.get(request.id);
      const text = 'strips' in item ? formatSet(item) : formatPatch(item);
      reply({
        kind: 'exported',
        fileName: `${slugOf(item.name, 'soundpost')}${'strips' in item ? '.set' : ''}.json`,
        text,
      });
    } else {
      this.change(request, reply);
      this.changed();
    }
  }

  /** Tells the windows, and sees to a backup. */
  changed(): void {
    this.onChange();
    this.greet(this.services.broadcast);
    clearTimeout(this.backupTimer);
    this.backupTimer = setTimeout(() => this.services.store.backUpIfChanged(), BACKUP_DELAY_MS);
  }

  close(): void {
    clearInterval(this.lookTimer);
    clearTimeout(this.backupTimer);
  }

  private change(request: Exclude<LibraryRequest, { kind: 'library-versions' | 'library-export' }>, reply: Send): void {
    const { session } = this;
    const { library, sets, store } = this.services;
    switch (request.kind) {
      case 'library-save-patch':
        return session.savePatch(request.name);
      case 'library-save-set':
        return session.saveSet(request.name);
      case 'library-import':
        return within(request.fileName, () => this.import(Buffer.from(request.base64, 'base64')));
      case 'library-rename':
        return isSet(request.id)
          ? session.renameSet(request.id, request.name)
          : session.renamePatch(request.id, request.name);
      case 'library-duplicate':
        if (isSet(request.id)) sets.add(sets.get(request.id));
        else library.duplicate(request.id);
        return;
      case 'library-delete':
        return isSet(request.id) ? session.deleteSet(request.id) : session.deletePatch(request.id);
      case 'library-favourite':
        return library.setFavourite(request.id, request.favourite);
      case 'library-tag':
        return library.setTags(request.id, request.tags);
      case 'library-restore':
        if (!request.wanted) return declineBackup(store);
        return reply({
          kind: 'notice',
          text: `Patches and sets that came back from the backup: ${restoreBackup(store)}.`,
        });
    }
  }

  private import(bytes: Uint8Array): void {
    const { library, sets } = this.services;
    if (looksLikeSet(bytes)) {
      const set = readSet(bytes);
      this.session.openSet(set, sets.add(set));
    } else {
      if (bytes.length > MAX_PATCH_BYTES)
        throw new InputError(`a patch file may be at most ${MAX_PATCH_BYTES / 2 ** 20} MB.`);
      this.session.tryPatch(library.add(readPatch(bytes)));
    }
  }

  private look(): void {
    try {
      const version = this.services.store.outsideVersion;
      if (this.versionSeen === version) return;
      this.greet(this.services.broadcast);
      this.onChange();
      this.versionSeen = version;
    } catch {
      // The windows already know, or are told at the next attempt to use it.
    }
  }
}
