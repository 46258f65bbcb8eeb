/** The browser console: what each button does, and when it can be pressed. */
import { OFFER_PATH } from '../server/offer.js';
import type { Offer } from '../server/offer.js';
import { printable } from '../../device/serial/printable.js';
import { byId, log, notify, show } from './dom.js';
import { wholeField } from './knowledge.js';
import { choosePort, hasWebSerial } from './serial.js';
import { Session } from './session.js';
import { upload } from './upload.js';
import { showEvent, showSession } from './view.js';

/** A board that has stopped answering must not keep its port. */
const PARTING_TIMEOUT_MS = 1000;

const offer = (await (await fetch(OFFER_PATH)).json()) as Offer | null;
let session: Session | undefined;
/** Whether a button's work is in progress. */
let busy = false;

function refresh(): void {
  const enable = (id: string, isEnabled: boolean): void => void byId(id).toggleAttribute('disabled', !isEnabled);
  const isReady = session?.status?.get('state') === 'running' && !busy;
  byId('connect').hidden = session !== undefined;
  byId('disconnect').hidden = session === undefined;
  enable('connect', hasWebSerial() && !busy);
  enable('disconnect', !busy);
  enable('upload', session !== undefined && offer !== null && !busy);
  enable('send', isReady);
  for (const id of ['rogue-start', 'rogue-stop']) enable(id, isReady);
  byId('rogue').hidden = !session?.status?.has('rogue');
  showSession(session);
}

function report(error: unknown): void {
  const text = error instanceof Error ? error.message : String(error);
  notify(text.charAt(0).toUpperCase() + text.slice(1), 'fault');
}

function on(id: string, type: 'click' | 'submit', action: () => Promise<void> | undefined): void {
  byId(id).addEventListener(type, (event: Event): void => {
    event.preventDefault();
    notify('');
    busy = true;
    refresh();
    void Promise.resolve(action())
      .catch(report)
      .finally((): void => {
        busy = false;
        refresh();
      });
  });
}

function typed(id: string): string {
  return byId<HTMLInputElement>(id).value;
}

/** A number's field also takes `1e1` and `2.0`, which a board does not. */
function typedNumber(id: string): string {
  return typed(id) === '' ? '-' : String(Number(typed(id)));
}

function lose(): void {
  session = undefined;
  notify('The board is gone. Plug it in again, and press Connect.', 'fault');
  refresh();
}

async function connect(): Promise<void> {
  session = new Session(await choosePort(), { changed: refresh, event: showEvent, lost: lose });
  session.watch().catch(report);
}

async function disconnect({ board, lines, status }: Session): Promise<void> {
  const commands = status ? [...(status.has('rogue') ? ['rogue stop'] : []), 'events off'] : [];
  await Promise.allSettled(commands.map((one: string): Promise<unknown> => board.command(one, PARTING_TIMEOUT_MS)));
  await lines.port.close();
}

async function send({ board }: Session): Promise<void> {
  const [to, text] = [Number(typed('to')), typed('text')];
  await board.send(to, text);
  log('messages', `to ${to}`, printable(text));
  if (typed('text') === text) byId<HTMLInputElement>('text').value = '';
}

async function startRogue({ board, status }: Session): Promise<void> {
  const population = typed('population') === '' ? wholeField(status, 'capacity') : typedNumber('population');
  const [seconds, rate, target, partner] = ['seconds', 'rate', 'target', 'partner'].map(typedNumber);
  await board.command(`rogue start ${seconds} ${rate} ${population} ${target} ${partner}`);
}

async function stopRogue({ board }: Session): Promise<void> {
  await board.command('rogue stop');
}

async function uploadOffer(to: Session, bundle: Offer): Promise<void> {
  const bar = byId<HTMLProgressElement>('progress');
  bar.value = 0;
  bar.hidden = false;
  try {
    await to.alone(async (): Promise<void> => {
      const capacity = wholeField(to.status, 'capacity');
      to.forget();
      refresh();
      await upload(to.lines, bundle, capacity, (fraction: number): void => void (bar.value = fraction));
    });
    notify('The bundle is on the board, and its checksums match.');
  } finally {
    bar.hidden = true;
  }
}

function describe({ plan }: Offer): string {
  const app = plan.app === undefined ? '' : `, with ${plan.app}`;
  const rogue = plan.rogue === undefined ? '' : `, as a ${plan.rogue.attack} rogue`;
  return `${plan.stack} over ${plan.radio} for ${plan.board.name}${app}${rogue}. The board keeps its id and keys.`;
}

on('connect', 'click', connect);
on('disconnect', 'click', (): Promise<void> | undefined => session && disconnect(session));
on('message', 'submit', (): Promise<void> | undefined => session && send(session));
on('rogue', 'submit', (): Promise<void> | undefined => session && startRogue(session));
on('rogue-stop', 'click', (): Promise<void> | undefined => session && stopRogue(session));
on('upload', 'click', (): Promise<void> | undefined => (session && offer ? uploadOffer(session, offer) : undefined));

show('bundle', [offer ? describe(offer) : 'To have a bundle to upload, run "levee console" with --board.']);
if (!hasWebSerial())
  notify('This browser has no Web Serial, so it cannot reach a board. Use Chrome, Chromium or Edge.', 'fault');
refresh();
