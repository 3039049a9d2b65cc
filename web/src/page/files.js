// Files into and out of the page.

/** @typedef {{ name: string, bytes: Blob }} NamedBytes */

const LARGEST_COPY_BYTES = 2 ** 30;
/** A download reads its URL some time after the click. */
const DOWNLOAD_GRACE_MS = 120_000;
const DECODING_RATE = 48_000;

/**
 * A File stops being readable when it changes on the disk, so the page works on a copy.
 * @param {Iterable<File>} files
 * @param {(message: string) => void} warn
 * @returns {Promise<NamedBytes[]>}
 */
export async function copyFiles(files, warn) {
  const copies = [];
  for (const file of [...files]) {
    try {
      const large = file.size > LARGEST_COPY_BYTES;
      copies.push({
        name: file.name,
        bytes: large ? file : await new Response(file.stream()).blob(),
      });
    } catch {
      warn(`${file.name}: the browser cannot read this. If it is a folder, open the files inside.`);
    }
  }
  return copies;
}

/** @returns {Promise<File[]>} */
export function chooseFiles() {
  const input = /** @type {HTMLInputElement} */ (document.getElementById('file-input'));
  return new Promise((resolve) => {
    input.oncancel = () => resolve([]);
    input.onchange = () => {
      resolve([...(input.files ?? [])]);
      input.value = '';
    };
    input.click();
  });
}

/**
 * @param {string} name
 * @param {BlobPart[]} pieces
 */
export function download(name, pieces) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(pieces, { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(URL.revokeObjectURL, DOWNLOAD_GRACE_MS, link.href);
}

/**
 * For the formats that only the browser knows.
 * @param {Blob | Uint8Array<ArrayBuffer>} file
 * @returns {Promise<{ rate: number, channels: Uint8Array[] }>} The channels hold floats.
 */
export async function decodeSound(file) {
  const context = new OfflineAudioContext(1, 1, DECODING_RATE);
  const sound = await context.decodeAudioData(await new Blob([file]).arrayBuffer());
  const channels = Array.from({ length: sound.numberOfChannels }, (_, index) => {
    const { buffer, byteOffset, byteLength } = sound.getChannelData(index);
    return new Uint8Array(buffer, byteOffset, byteLength);
  });
  return { rate: sound.sampleRate, channels };
}

/**
 * @param {(files: File[]) => void} onFiles
 * @param {(text: string) => void} onText
 */
export function acceptDrops(onFiles, onText) {
  const mark = (/** @type {boolean} */ over) => document.body.classList.toggle('dropping', over);
  addEventListener('dragover', (event) => {
    event.preventDefault();
    mark(true);
  });
  addEventListener('dragleave', () => mark(false));
  addEventListener('drop', (event) => {
    event.preventDefault();
    mark(false);
    const { files, types } = /** @type {DataTransfer} */ (event.dataTransfer);
    if (files.length > 0) {
      onFiles([...files]);
    } else if (types.includes('text/plain')) {
      onText(event.dataTransfer?.getData('text/plain') ?? '');
    }
  });
}
