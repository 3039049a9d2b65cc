// A canvas is invisible to screen readers, so the main controls and the messages are in the DOM too.

/** @typedef {import('./app.js').App} App */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

export class Controls {
  /** @type {App | undefined} */
  #app;
  /** @type {Map<number, HTMLElement>} */
  #messages = new Map();

  /**
   * @param {App} app
   * @param {import('./app.js').Preset[]} presets
   */
  connect(app, presets) {
    this.#app = app;
    for (const button of element('controls').querySelectorAll('button')) {
      button.onclick = () => app.press(button.name);
    }
    const select = /** @type {HTMLSelectElement} */ (element('presets'));
    /** @type {HTMLOptGroupElement | undefined} */
    let group;
    for (const { name, title, category } of presets) {
      if (group?.label !== category) {
        group = select.appendChild(document.createElement('optgroup'));
        group.label = category;
      }
      group.append(new Option(title, name));
    }
    select.onchange = () => select.value && app.load(`preset:${select.value}`);
    element('controls').hidden = false;
  }

  /**
   * @param {string} title
   * @param {boolean} playing
   * @param {{ id: number, text: string, action: string }[]} messages
   */
  show(title, playing, messages) {
    if (element('piece').textContent !== title) {
      element('piece').textContent = title;
      document.title = `${title} – Quern`;
    }
    element('play').textContent = playing ? 'Stop' : 'Play';
    // Items that stay are left alone, so that they keep the focus.
    for (const [id, item] of this.#messages) {
      if (!messages.some((message) => message.id === id)) {
        item.remove();
        this.#messages.delete(id);
      }
    }
    for (const { id, text, action } of messages.filter(({ id }) => !this.#messages.has(id))) {
      const item = element('messages').appendChild(document.createElement('li'));
      item.textContent = `${text} `;
      if (action) {
        const button = item.appendChild(document.createElement('button'));
        button.textContent = action;
        button.onclick = () => this.#app?.act(id);
      }
      this.#messages.set(id, item);
    }
  }

  /**
   * @param {string} text
   * @param {boolean} urgent
   */
  announce(text, urgent) {
    element(urgent ? 'alert' : 'status').textContent = text;
  }
}
