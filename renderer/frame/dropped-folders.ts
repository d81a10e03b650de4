// The files of a drop, where a folder stands for those in it that have a wanted name.

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const [reader, entries]: [FileSystemDirectoryReader, FileSystemEntry[]] = [folder.createReader(), []];
  // A reader gives only so many at a time.
  for (;;) {
    const more = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (more.length === 0) return entries.sort((first, second) => first.name.localeCompare(second.name));
    entries.push(...more);
  }
}

async function filesIn(folder: FileSystemDirectoryEntry, wanted: RegExp): Promise<File[]> {
  const entries = (await entriesOf(folder)).filter(
    (entry): entry is FileSystemFileEntry => entry.isFile && wanted.test(entry.name) && !entry.name.startsWith('.'),
  );
  if (entries.length === 0) throw new Error(`${folder.name} has no recording in it.`);
  return Promise.all(entries.map((entry) => new Promise<File>((resolve, reject) => entry.file(resolve, reject))));
}

/** Call it within the event, since a drop can be read only then. */
export async function filesOfDrop({ items, files }: DataTransfer, wanted: RegExp): Promise<File[]> {
  const entries = [...items].filter(({ kind }) => kind === 'file').map((item) => item.webkitGetAsEntry());
  const found = [...files].map(async (file, at) => {
    const entry = entries.at(at);
    return entry?.isDirectory ? filesIn(entry as FileSystemDirectoryEntry, wanted) : [file];
  });
  return (await Promise.all(found)).flat();
}
