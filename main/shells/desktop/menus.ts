import type { MenuItemConstructorOptions as Item } from 'electron';
import type { Command, View } from '../../session/window-protocol';

const VIEWS: readonly View[] = ['Play', 'Rack', 'Score', 'Lab', 'Library', 'Settings'];
const LINE: Item = { type: 'separator' };

export function menuTemplate(run: (command: Command) => void, installPlugin: () => void): Item[] {
  // The page hears these keys itself, as it does in a browser, so the menu only shows them.
  const item = (label: string, command: Command, keys?: string): Item => ({
    label,
    accelerator: keys && `CmdOrCtrl+${keys}`,
    registerAccelerator: false,
    click: () => run(command),
  });
  const mac = process.platform === 'darwin';
  return [
    ...(mac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('Open Score…', 'open', 'O'),
        item('Save', 'save', 'S'),
        item('Save As…', 'save-as', 'Shift+S'),
        LINE,
        { label: 'Install the Plugin', click: installPlugin },
        LINE,
        { role: mac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        // These are the header's two buttons: of the text in the Score view, and of the controls in any other.
        item('Undo', 'undo'),
        item('Redo', 'redo'),
        LINE,
        // On macOS, a text field's own keys work only if the menu has their roles.
        { role: 'undo', label: 'Undo Typing' },
        { role: 'redo', label: 'Redo Typing' },
        LINE,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: '&Rack',
      submenu: [item('Start or Stop Recording Audio', 'record'), item('Panic', 'panic', '.')],
    },
    {
      label: '&View',
      submenu: [
        ...VIEWS.map((view, index) => item(view, view, String(index + 1))),
        LINE,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
      ],
    },
    ...(mac ? [{ role: 'windowMenu' } as const] : []),
  ];
}
