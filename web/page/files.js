// Files on their way in and out.

/** @typedef {{name: string, file: Blob, text?: string}} Input text is there if it was typed */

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
  // The items are gone after the first await.
  const items = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  for (const { entry, file } of items) {
    if (entry?.isDirectory) await walk(entry);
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
