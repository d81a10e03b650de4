// What the top bar, the shortcuts and the desktop's menus can all do.
import type { Direction } from '../../main/session/history';
import type { Command, View } from '../../main/session/window-protocol';
import { pointing } from '../controls/pointing.svelte';
import { savePatch, saveSet } from '../library/actions';
import type { Station } from '../station.svelte';

const VIEWS: readonly View[] = ['Play', 'Rack', 'Score', 'Lab', 'Library', 'Settings'];
const PLUGIN_VIEWS: readonly View[] = ['Play', 'Rack', 'Library'];

export class Commands {
  view = $state<View>('Play');
  /** While the Score view shows, saving and undoing are of its text. */
  score: { save(anew: boolean): unknown; go(direction: Direction): void } | undefined;
  pickFile: (() => void) | undefined;

  constructor(private readonly station: Station) {
    station.listen((update) => {
      if (update.kind === 'command') this.run(update.command);
    });
  }

  get views(): readonly View[] {
    return this.station.inPlugin ? PLUGIN_VIEWS : VIEWS;
  }

  run(command: Command): void {
    const { station } = this;
    switch (command) {
      case 'undo':
      case 'redo':
        return this.view === 'Score' ? this.score?.go(command) : station.send({ kind: `rack-${command}` });
      case 'panic':
        return station.send({ kind: 'rack-panic' });
      case 'record':
        return station.send({ kind: 'rack-record', on: !station.performance?.recording });
      case 'save':
      case 'save-as':
        return this.save(command === 'save-as');
      case 'open':
        return window.soundpost ? void this.openScore() : this.pickFile?.();
      default:
        if (this.views.includes(command)) this.view = command;
    }
  }

  can(direction: Direction): boolean {
    const steps = this.view === 'Score' ? this.station.score : this.station.session;
    return (direction === 'undo' ? steps?.canUndo : steps?.canRedo) ?? false;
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
    if (this.station.performance?.learning) this.station.send({ kind: 'rack-learn', control: null });
  }

  /** With the system's own dialog, so that the file can be saved back to where it was. */
  private async openScore(): Promise<void> {
    this.view = 'Score';
    const { mayLeaveScore } = await import('../score/opening');
    if (await mayLeaveScore(this.station)) this.station.send({ kind: 'score-open' });
  }

  private save(anew: boolean): void {
    if (this.view === 'Score') this.score?.save(anew);
    else void (this.view === 'Rack' ? saveSet : savePatch)(this.station, anew);
  }

  private commandOf({ key, ctrlKey, metaKey, altKey, shiftKey, target }: KeyboardEvent): Command | undefined {
    if (!(ctrlKey || metaKey) || altKey || document.querySelector('dialog[open]')) return undefined;
    // A text field has an undo of its own.
    const inText = target instanceof Element && target.closest('[type=text], [type=search], .cm-textfield') !== null;
    const letters: Partial<Record<string, Command>> = {
      s: shiftKey ? 'save-as' : 'save',
      o: 'open',
      '.': 'panic',
      ...(!inText && { z: shiftKey ? 'redo' : 'undo', y: 'redo' }),
    };
    return /^[1-9]$/.test(key) ? this.views.at(Number(key) - 1) : letters[key.toLowerCase()];
  }
}
