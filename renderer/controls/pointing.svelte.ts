// What the player is pointing at. It belongs to one window, unlike the station's state.
import type { Control } from '../../engine/host/mixer/edits';

class Pointing {
  /** Shown in the status bar. */
  hint = $state.raw<{ label: string; help: string }>();
  menu = $state.raw<{ control: Control; place: DOMRect }>();
  /** A plain tap then opens a control's menu, since a touch screen has no right button. */
  choosing = $state(false);
}

export const pointing = new Pointing();
