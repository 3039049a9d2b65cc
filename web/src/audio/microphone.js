// Live input for an AudioEngine's node.

/** @type {Record<string, string>} */
const REFUSALS = {
  NotAllowedError: 'The microphone is not allowed. Allow it for this site, then try again.',
  NotFoundError: 'There is no microphone. Plug one in, then try again.',
  OverconstrainedError: 'That input is no longer there. Choose another.',
  NotReadableError: 'The microphone is in use or not working. Choose another input.',
  NotSupportedError: 'This browser cannot use that input at the sample rate of the output.',
};

export class Microphone {
  /**
   * @param {AudioNode} target
   * @param {(message: string) => void} onLost Called if an open input is unplugged.
   */
  constructor(target, onLost) {
    /** @private */
    this.target = target;
    /** @private */
    this.onLost = onLost;
    /**
     * @private
     * @type {MediaStreamAudioSourceNode | undefined}
     */
    this.source = undefined;
    /** @private */
    this.requests = 0;
  }

  /**
   * Browsers give the names only once an input has been allowed.
   * @returns {Promise<{ id: string, name: string }[]>}
   */
  static async devices() {
    const devices = (await navigator.mediaDevices?.enumerateDevices()) ?? [];
    return devices
      .filter(({ kind }) => kind === 'audioinput')
      .map(({ deviceId, label }, index) => ({ id: deviceId, name: label || `Input ${index + 1}` }));
  }

  get isOpen() {
    return this.source !== undefined;
  }

  /**
   * Call it only from the user's click. It rejects with a message for the user.
   * @param {string} [deviceId] None: the default input.
   */
  async open(deviceId) {
    this.close();
    if (!navigator.mediaDevices) {
      throw new Error('The microphone needs a page that is served over HTTPS.');
    }
    const request = this.requests;
    /** @type {MediaStream | undefined} */
    let stream;
    try {
      stream = await navigator.mediaDevices.getUserMedia({
        audio: {
          deviceId: deviceId ? { exact: deviceId } : undefined,
          channelCount: { ideal: 2 },
          echoCancellation: false,
          noiseSuppression: false,
          autoGainControl: false,
        },
      });
      // The user may have closed it, or chosen another, while the browser was asking.
      if (request === this.requests) {
        this.connect(stream);
        stream = undefined;
      }
    } catch (error) {
      const { name, message } = /** @type {Error} */ (error);
      throw new Error(REFUSALS[name] ?? `The microphone did not start: ${message}`, {
        cause: error,
      });
    } finally {
      stream?.getTracks().forEach((track) => track.stop());
    }
  }

  close() {
    this.requests += 1;
    this.source?.mediaStream.getTracks().forEach((track) => track.stop());
    this.source?.disconnect();
    this.source = undefined;
  }

  /**
   * @private
   * @param {MediaStream} stream
   */
  connect(stream) {
    this.source = /** @type {AudioContext} */ (this.target.context).createMediaStreamSource(stream);
    this.source.connect(this.target);
    stream.getAudioTracks()[0].addEventListener('ended', () => {
      this.close();
      this.onLost('The microphone was unplugged. The rest plays on.');
    });
  }
}
