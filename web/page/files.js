// Files on their way in and out.

/** @typedef {{name: string, file: Blob, text?: string}} Input text is there if it was typed */

/** @typedef {{kind: string, name: string, getFile(): Promise<File>, values(): AsyncIterable<Handle>}} Handle */

const maxFiles = 10000;

/** Lists what was dropped, with all that is in its folders. @param {DataTransfer} transfer */
async function dropped(transfer) {
  /** @type {Input[]} */
  const inputs = [];
  /** @param {FileSystemEntry} entry */
  async function walk(entry) {
    if (inputs.length > maxFiles) return;
    if (entry.isFile) {
      const file = await new Promise((ok, fail) => /** @type {FileSystemFileEntry} */ (entry).file(ok, fail));
      inputs.push({ name: entry.fullPath.slice(1), file });
      return;
    }
    const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
    for (let batch; (batch = await new Promise((ok, fail) => reader.readEntries(ok, fail))).length > 0; ) {
      for (const inner of batch) await walk(inner);
    }
  }
  /** Chromium refuses entries to a page on disk, but has handles. @param {Handle} handle @param {string} name */
  async function walkHandle(handle, name) {
    if (inputs.length > maxFiles) return;
    if (handle.kind === "file") inputs.push({ name, file: await handle.getFile() });
    else for await (const inner of handle.values()) await walkHandle(inner, `${name}/${inner.name}`);
  }
  // The items are gone after the first await.
  const items = [...transfer.items].map((/** @type {DataTransferItem & {getAsFileSystemHandle?: () => Promise<Handle>}} */ item) => {
    const entry = item.webkitGetAsEntry();
    return { entry, handle: entry?.isDirectory && item.getAsFileSystemHandle?.(), file: item.getAsFile() };
  });
  for (const { entry, handle, file } of items) {
    if (entry && handle) await walkHandle(await handle, entry.name);
    else if (entry?.isDirectory) await walk(entry);
    else if (file) inputs.push({ name: file.name, file });
  }
  return inputs;
}

/** @param {Iterable<File>} files @returns {Input[]} */
function picked(files) {
  return [...files].map((file) => ({ name: file.webkitRelativePath || file.name, file }));
}

/** Returns what a camera sees now, or null before its first picture. @param {HTMLVideoElement} video @returns {Promise<?Blob>} */
function snapshot(video) {
  const canvas = Object.assign(document.createElement("canvas"), { width: video.videoWidth, height: video.videoHeight });
  canvas.getContext("2d")?.drawImage(video, 0, 0);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.92));
}

/** Hands bytes to the browser to save, and overwrites them. @param {string} name @param {Uint8Array<ArrayBuffer>} bytes */
function download(name, bytes) {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  bytes.fill(0);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
