/**
 * Imports for a standalone wasm module that needs nothing from its host. The C library asks for a
 * few system calls, and reaches them only to abort.
 * @param {WebAssembly.Module} module
 * @returns {WebAssembly.Imports}
 */
export function standaloneImports(module) {
  /** @type {WebAssembly.Imports} */
  const imports = {};
  for (const { module: group, name } of WebAssembly.Module.imports(module)) {
    imports[group] ??= {};
    imports[group][name] =
      name === 'proc_exit'
        ? () => {
            throw new Error('Quern ran out of memory');
          }
        : () => 0;
  }
  return imports;
}

/**
 * @param {string | URL} url
 * @returns {Promise<ArrayBuffer>}
 */
export async function fetchBytes(url) {
  const response = await fetch(url);
  if (!response.ok) {
    throw new Error(`${url}: the server answered ${response.status}`);
  }
  return response.arrayBuffer();
}

/**
 * Not `compileStreaming`, which fails on hosts that serve .wasm under another type.
 * @param {string | URL} url
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compileModule(url) {
  return WebAssembly.compile(await fetchBytes(url));
}
