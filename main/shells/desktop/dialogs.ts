// The system's own dialogs, each attached to the window.
import { BrowserWindow, dialog } from 'electron';
import type { FileDialogs, FileFilter } from '../../request-handler';

function parent(): Electron.BrowserWindow {
  return BrowserWindow.getAllWindows()[0];
}

function filtersOf({ name, extensions }: FileFilter): Electron.FileFilter[] {
  return [{ name, extensions: [...extensions] }];
}

export const dialogs: FileDialogs = {
  async open(filter) {
    const { canceled, filePaths } = await dialog.showOpenDialog(parent(), {
      filters: filtersOf(filter),
      properties: ['openFile'],
    });
    return canceled ? undefined : filePaths[0];
  },
  async save(defaultPath, filter) {
    const { canceled, filePath } = await dialog.showSaveDialog(parent(), {
      defaultPath,
      filters: filtersOf(filter),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  },
};

export async function mayDiscard(name: string): Promise<boolean> {
  const message = `${name} has changes that are not saved.`;
  const buttons = ['Cancel', 'Discard them'];
  const { response } = await dialog.showMessageBox(parent(), {
    type: 'question',
    message,
    buttons,
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}
