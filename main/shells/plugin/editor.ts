// The window on one instance. It is loaded when it is first asked for, since most instances are never edited.
import { showInBrowser } from '../browser/show';
import { say } from '../cli/terminal';
import type { PluginInstance } from './instance';

export class Editor {
  private address: Promise<string> | undefined;

  constructor(
    private readonly home: string,
    private readonly instance: PluginInstance,
  ) {}

  async show(): Promise<void> {
    const address = await (this.address ??= this.serve());
    say(`Soundpost: The editor is at ${address}`);
    showInBrowser(address, (text) => say(`Soundpost: ${text}`));
  }

  private async serve(): Promise<string> {
    const [{ Workstation }, { serveToBrowser }] = await Promise.all([
      import('../../workstation'),
      import('../browser/server'),
    ]);
    const { instance } = this;
    if (!instance.parts) throw new Error('the instance has no sound yet');
    // They have been adding up since the start, with no one to read them.
    instance.engine.meters.take();
    const workstation = new Workstation(this.home, instance.parts);
    if (instance.problem) workstation.notify(instance.problem);
    instance.on('notice', (text) => workstation.notify(text));
    return (await serveToBrowser(workstation, 0)).address;
  }
}
