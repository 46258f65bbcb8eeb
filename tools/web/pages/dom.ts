/** The only ways in which the page makes content. A string always becomes a text node, never markup. */

type Attributes = Readonly<Record<string, string | number>>;
type Content = readonly (Node | string)[];

/** Older lines are dropped, so that a flood of events cannot fill the page's memory. */
const LOG_LINES = 200;

function fill<T extends Element>(element: T, attributes: Attributes, content: Content): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...content);
  return element;
}

export function html(tag: string, attributes: Attributes, ...content: Content): HTMLElement {
  return fill(document.createElement(tag), attributes, content);
}

export function svg(tag: string, attributes: Attributes, ...content: Content): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, content);
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Leaves content that is the same alone, and with it the user's selection. */
export function show(id: string, content: Content): void {
  const element = byId(id);
  const next = fill(element.cloneNode() as Element, {}, content);
  if (!next.isEqualNode(element)) element.replaceChildren(...next.childNodes);
}

/** The banner. An empty text hides it. */
export function notify(text: string, tone: 'info' | 'fault' = 'info'): void {
  byId('notice').className = tone;
  byId('notice').textContent = text.trim();
}

export function log(list: 'messages' | 'events', label: string, text: string): void {
  const time = html('time', {}, new Date().toLocaleTimeString('en-GB'));
  byId(list).prepend(html('li', {}, time, html('b', {}, label), html('bdi', {}, text)));
  byId(list).children[LOG_LINES]?.remove();
}
