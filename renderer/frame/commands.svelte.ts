// What the top bar, the shortcuts and the desktop's menus can all do.
import type { Command, View } from '../../main/session/window-protocol';
import { pointing } from '../controls/pointing.svelte';
import { savePatch, saveSet } from '../library/actions';
import type { Station } from '../station.svelte';

export const VIEWS: readonly View[] = ['Play', 'Rack', 'Score', 'Lab', 'Library', 'Settings'];

export class Commands {
  view = $state<View>('Play');
  /** The Score view saves its own text. */
  saveScore: ((anew: boolean) => unknown) | undefined;
  pickFile: (() => void) | undefined;

  constructor(private readonly station: Station) {
    station.listen((update) => {
      if (update.kind === 'command') this.run(update.command);
    });
  }

  run(command: Command): void {
    const { station } = this;
    switch (command) {
      case 'undo':
      case 'redo':
      case 'panic':
        return station.send({ kind: `rack-${command}` });
      case 'record':
        return station.send({ kind: 'rack-record', on: !station.stage?.recording });
      case 'save':
      case 'save-as':
        return this.save(command === 'save-as');
      case 'open':
        return window.soundpost ? void this.openScore() : this.pickFile?.();
      default:
        this.view = command;
    }
  }

  shortcut(event: KeyboardEvent): void {
    if (event.key === 'Escape') this.stopLearning();
    const command = this.commandOf(event);
    if (!command) return;
    event.preventDefault();
    this.run(command);
  }

  private stopLearning(): void {
    pointing.choosing = false;
    if (this.station.stage?.learning) this.station.send({ kind: 'rack-learn', control: null });
  }

  /** With the system's own dialog, so that the file can be saved back to where it was. */
  private async openScore(): Promise<void> {
    this.view = 'Score';
    const { mayLeaveScore } = await import('../score/opening');
    if (await mayLeaveScore(this.station)) this.station.send({ kind: 'score-open' });
  }

  private save(anew: boolean): void {
    if (this.view === 'Score') this.saveScore?.(anew);
    else void (this.view === 'Rack' ? saveSet : savePatch)(this.station, anew);
  }

  private commandOf({ key, ctrlKey, metaKey, altKey, shiftKey, target }: KeyboardEvent): Command | undefined {
    if (!(ctrlKey || metaKey) || altKey || document.querySelector('dialog[open]')) return undefined;
    // Text has an undo of its own, and the rack must not change unseen behind a score.
    const inText = target instanceof Element && target.closest('[type=text], [type=search]') !== null;
    const undoes = !inText && this.view !== 'Score';
    const letters: Partial<Record<string, Command>> = {
      s: shiftKey ? 'save-as' : 'save',
      o: 'open',
      '.': 'panic',
      ...(undoes && { z: shiftKey ? 'redo' : 'undo', y: 'redo' }),
    };
    return /^[1-9]$/.test(key) ? VIEWS.at(Number(key) - 1) : letters[key.toLowerCase()];
  }
}
