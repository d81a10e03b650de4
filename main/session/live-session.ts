import type { AudioEngine } from '../audio/audio-engine';
import { prepareAside } from '../jobs/prepare-aside';
import type { PatchLibrary } from '../library/patches';
import type { SetLibrary } from '../library/sets';
import { Controllers } from './controllers';
import { HostLink, type LinkOptions } from './host-link';
import type { Session } from './session';

export interface LiveOptions extends Pick<LinkOptions, 'cache' | 'notify' | 'seed'> {
  readonly patches: PatchLibrary;
  readonly sets: SetLibrary;
}

/** A session as it is performed, with or without a window: the host that follows it, and the controllers that work it. */
export class LiveSession {
  readonly link: HostLink;
  readonly controllers: Controllers;

  constructor(
    engine: AudioEngine,
    readonly session: Session,
    { patches, sets, cache, notify, seed }: LiveOptions,
  ) {
    this.link = new HostLink(session, {
      send: (command) => engine.command(command),
      cache,
      prepareAside,
      notify,
      seed,
    });
    this.controllers = new Controllers(engine, session, patches, sets).on('notice', notify);
  }

  close(): void {
    this.link.close();
    this.controllers.close();
  }
}
