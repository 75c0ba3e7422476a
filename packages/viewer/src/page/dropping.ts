/** The files of a drop, with those inside dropped folders. Each of the latter is named by its path. */
export async function filesIn({ items, files }: DataTransfer): Promise<File[]> {
  // The browser empties the DataTransfer once its event has ended.
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  const folder = entries.find(({ isDirectory }) => isDirectory);
  if (!folder) return [...files];
  const advice = "drop the files themselves, or use Open files…";
  const found = await filesOf(entries).catch(() => {
    throw new Error(`${folder.name} is a folder that the browser cannot read; ${advice}`);
  });
  if (found.length === 0) throw new Error(`${folder.name} is a folder with no files in it; ${advice}`);
  return found;
}

async function filesOf(entries: FileSystemEntry[]): Promise<File[]> {
  const visible = entries.filter(({ name }) => !name.startsWith("."));
  const lists = visible.map(async (entry) => {
    if (entry.isDirectory) return filesOf(await entriesOf(entry as FileSystemDirectoryEntry));
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [new File([file], entry.fullPath.slice(1))];
  });
  return (await Promise.all(lists)).flat();
}

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}
