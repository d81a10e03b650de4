// The system's own dialogs, each attached to the window.
import { BrowserWindow, dialog } from 'electron';
import type { FileDialogs, FileFilter } from '../../request-handler';
import type { MayLeave } from '../../score/handler';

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

export const mayDiscard: MayLeave = async (name, save) => {
  const message = `${name} has changes that are not saved.`;
  const buttons = ['Cancel', 'Discard them', 'Save'];
  const { response } = await dialog.showMessageBox(parent(), {
    type: 'question',
    message,
    buttons,
    defaultId: 2,
    cancelId: 0,
  });
  return response === 2 ? save(dialogs) : response === 1;
};
