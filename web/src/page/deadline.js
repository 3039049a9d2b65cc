/**
 * Some of the browser's promises never settle, such as `resume` where there is no audio device.
 * @template T
 * @param {Promise<T>} promise
 * @param {number} ms
 * @param {() => string} explain Gives the message of the rejection.
 * @returns {Promise<T>}
 */
export function withDeadline(promise, ms, explain) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(explain())), ms);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
