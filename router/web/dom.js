// Builds elements from nodes and text alone, never from markup, so that no name on a map can become HTML.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} className
 * @param {...(Node | string)} children
 */
export const span = (className, ...children) => make("span", { className }, ...children);

/**
 * @template {HTMLElement} [Kind=HTMLElement]
 * @param {string} id
 * @param {new () => Kind} [kind]
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new Error(`The page lacks #${id}.`);
  return /** @type {Kind} */ (element);
}

/** @param {string} name One of the symbols in index.html. */
export function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.appendChild(document.createElementNS(namespace, "use")).setAttribute("href", `#${name}-icon`);
  return svg;
}

/**
 * @param {string} name
 * @param {string} title
 * @param {() => void} onclick
 */
export const iconButton = (name, title, onclick) =>
  make("button", { className: "icon", title, onclick }, icon(name));

/**
 * Makes `button` show and hide `content`.
 * @param {HTMLElement} button
 * @param {HTMLElement} content
 */
export function disclose(button, content) {
  button.onclick = () => button.setAttribute("aria-expanded", String(!content.toggleAttribute("hidden")));
}

/**
 * Checks the radio button in `group` that has this value.
 * @param {HTMLElement} group
 * @param {string} value
 */
export function check(group, value) {
  for (const input of group.querySelectorAll("input")) input.checked = input.value === value;
}

/**
 * @param {HTMLElement} group
 * @param {(value: string) => void} choose
 */
export function onChoice(group, choose) {
  group.onchange = ({ target }) => choose(/** @type {HTMLInputElement} */ (target).value);
}

/**
 * Replaces the children of `list`. The keyboard's focus stays at its position among their buttons.
 * @param {HTMLElement} list
 * @param {(Node | string)[]} children
 */
export function refill(list, children) {
  const focused = [...list.querySelectorAll("button")].findIndex((one) => one === document.activeElement);
  list.replaceChildren(...children);
  const buttons = list.querySelectorAll("button");
  buttons[Math.min(focused, buttons.length - 1)]?.focus({ preventScroll: true });
}
