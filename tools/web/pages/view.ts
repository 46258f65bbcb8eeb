/** Shows a session, or the lack of one. */
import { fieldOrigin, fieldText } from '../../device/serial/protocol.js';
import type { Fields, Item } from '../../device/serial/protocol.js';
import { byId, html, log, show } from './dom.js';
import { TRUST_NAMES, wholeField } from './knowledge.js';
import type { Neighbour, Route } from './knowledge.js';
import { drawMesh } from './mesh-map.js';
import { RatePlot } from './rate-plot.js';
import type { Session } from './session.js';

const FACTS = ['board', 'stack', 'radio', 'channel', 'boot'];

const plot = new RatePlot(byId('plot'));

function stateOf(session: Session | undefined): string {
  if (!session) return 'Not connected';
  const { status, silent } = session;
  if (!status) return silent ? 'Levee does not answer. Press reset, or upload' : 'Waiting for the board';
  if (status.get('state') === 'running') return `Node ${fieldText(status, 'id')}`;
  return `The board is waiting: ${fieldText(status, 'problem')}`;
}

function factsOf(status: Fields): HTMLElement[] {
  return FACTS.filter((name: string): boolean => status.has(name)).map((name: string): HTMLElement =>
    html('li', {}, `${name} `, html('b', {}, fieldText(status, name))),
  );
}

function row(...cells: readonly (HTMLElement | number)[]): HTMLElement {
  const cell = (one: HTMLElement | number): HTMLElement => html('td', {}, typeof one === 'number' ? String(one) : one);
  return html('tr', {}, ...cells.map(cell));
}

function rogueOf(session: Session | undefined): string {
  if (!session?.status?.has('rogue')) return 'Only a board whose bundle was built with --rogue can attack.';
  const side = session.status.get('insider') === '1' ? 'insider' : 'outsider';
  const state = session.attackSeconds === undefined ? 'idle' : `attacking for another ${session.attackSeconds} s`;
  return `${fieldText(session.status, 'rogue')}, as an ${side}: ${state}. Use it on your own mesh only.`;
}

export function showSession(session: Session | undefined): void {
  const { status, neighbours = [], routes = [] } = session ?? {};
  const id = wholeField(status, 'id');
  show('state', [stateOf(session)]);
  byId('state').classList.toggle('running', id !== undefined);
  show('facts', status ? factsOf(status) : []);
  show('rogue-state', [rogueOf(session)]);
  show(
    'neighbours',
    neighbours.map(({ id, trust }: Neighbour): HTMLElement => row(id, html('span', { class: `tag ${trust}` }, trust))),
  );
  show(
    'routes',
    routes.map(({ to, via, hops }: Route): HTMLElement => row(to, via, hops)),
  );
  drawMesh(id, neighbours, routes);
  plot.update(neighbours, { min: wholeField(status, 'min'), max: wholeField(status, 'max') });
}

export function showEvent({ kind, fields }: Item): void {
  const text = (name: string): string => fieldText(fields, name);
  if (kind === 'message') return log('messages', `from ${fieldOrigin(fields)}`, text('data'));
  const level = kind === 'trust' ? TRUST_NAMES.at(wholeField(fields, 'value') ?? TRUST_NAMES.length) : undefined;
  if (level) return log('events', kind, `node ${text('id')} is now ${level}`);
  if (kind === 'route-found') return log('events', kind, `to ${text('id')} via ${text('value')}`);
  log('events', kind, [...fields.keys()].map((name: string): string => `${name}=${text(name)}`).join(' '));
}
