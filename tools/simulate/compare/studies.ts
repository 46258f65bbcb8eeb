/** The sweeps that test each paper's claims. docs/stacks.md has what they find. */
import type { Measure } from './measures.js';
import type { Sweep } from './plan.js';

interface Study {
  readonly title: string;
  readonly stacks: readonly string[];
  /** Each names a file under scenarios/. */
  readonly sweeps: readonly Omit<Sweep, 'stacks'>[];
}

/** The paper's "time delay" runs from a flow's first request to its first delivery. */
const HMAC_MEASURES: readonly Measure[] = ['deliveryRatio', 'firstPacketDelayMs', 'meanDelayMs', 'routingOverhead'];
const TABLE_1 =
  '50 nodes at up to 20 m/s on a square kilometre, and 20 flows of four 512-byte messages a second, for 600 s.';

/** The yard's last flow starts at 59 s. So these attacks meet a mesh that has its routes and its history. */
const SETTLED = { 'attackers.startSeconds': 60 };

export const STUDIES: Readonly<Record<string, Study>> = {
  'hmac-aodv': {
    title: 'HMAC discovery against AODV and SAODV: figures 3 to 8',
    stacks: ['aodv', 'hmac', 'saodv', 'levee'],
    sweeps: [
      {
        name: 'Pause time',
        about: `Figures 3, 5 and 7. ${TABLE_1} With a pause of 600 s, nothing moves.`,
        scenario: 'studies/table-1',
        axes: [{ key: 'layout.pauseSeconds', values: [0, 200, 400, 600] }],
        measures: HMAC_MEASURES,
      },
      {
        name: 'Black holes',
        about: 'Figures 4, 6 and 8. The same with no pause, and insiders that forge replies and relay nothing.',
        scenario: 'studies/table-1',
        axes: [{ key: 'attackers', values: [0, 2, 5] }],
        measures: HMAC_MEASURES,
      },
    ],
  },
  'ft-aodv': {
    title: 'FT-AODV under four floods: cases a to d',
    stacks: ['aodv', 'ft-aodv', 'levee'],
    sweeps: [
      {
        name: 'Floods',
        about:
          'No attack, and then cases a to d. The yard for 120 s, where two insiders each send 80 frames a second from 5 s on.',
        scenario: 'yard',
        changes: { seconds: 120 },
        axes: [
          { key: 'attack', values: ['none', 'rreq-flood', 'rreq-flood-spoofed', 'data-flood', 'data-flood-spoofed'] },
        ],
        measures: ['deliveryRatio', 'meanDelayMs', 'attackFramesRelayed', 'honestBlocked'],
      },
    ],
  },
  dsr: {
    title: 'DSR, plain and hardened, under the threats of its robustness paper',
    stacks: ['dsr', 'dsr-hardened', 'levee'],
    sweeps: [
      {
        name: 'Threats',
        about: 'The yard for 120 s on the wifi-2m radio, where two insiders attack from 5 s on.',
        scenario: 'yard',
        changes: { seconds: 120, 'radio.preset': 'wifi-2m' },
        axes: [
          {
            key: 'attack',
            values: [
              'none',
              'false-error',
              'misdirect',
              'tamper',
              'relay-forge',
              'black-hole',
              'impersonate',
              'rreq-flood',
              'selfish',
              'grey-hole',
            ],
          },
        ],
        measures: ['deliveryRatio', 'meanDelayMs', 'routingOverhead', 'forgedAccepted'],
      },
      {
        name: 'Failed nodes',
        about: 'The same yard with no attacker. Its two central nodes, 10 and 15, lose power at 70 s.',
        scenario: 'yard',
        changes: {
          seconds: 120,
          'radio.preset': 'wifi-2m',
          attack: 'none',
          events: [10, 15].map((node: number): object => ({ atSeconds: 70, node, action: 'off' })),
        },
        axes: [],
        measures: ['deliveryRatio', 'meanDelayMs', 'routingOverhead'],
      },
      {
        name: 'Movement',
        about: "Where shortening and salvaging matter: the HMAC paper's 50 nodes for 200 s, with no pause or attacker.",
        scenario: 'studies/table-1',
        changes: { seconds: 200 },
        axes: [{ key: 'layout.maxSpeed', values: [5, 20] }],
        measures: ['deliveryRatio', 'meanDelayMs', 'routingOverhead'],
      },
    ],
  },
  ptv: {
    title: 'PTV against FAP and AMTT',
    stacks: ['aodv', 'fap', 'amtt', 'ptv', 'levee'],
    sweeps: [
      {
        name: 'Stopping a flood',
        about: 'The yard, where two insiders flood requests from 60 s to 100 s. A flood that never stops has no time.',
        scenario: 'yard',
        changes: { ...SETTLED, seconds: 100 },
        axes: [{ key: 'attackers.perSecond', values: [15, 40, 80] }],
        measures: ['floodStopMs', 'attackFramesRelayed', 'deliveryRatio', 'honestBlocked'],
      },
      {
        name: 'Forged addresses',
        about: 'The same at 80 frames a second, in the names of other nodes, or as the relay of invented ones.',
        scenario: 'yard',
        changes: { ...SETTLED, seconds: 100 },
        axes: [{ key: 'attack', values: ['rreq-flood-spoofed', 'relay-forge'] }],
        measures: ['floodStopMs', 'attackFramesRelayed', 'deliveryRatio', 'honestBlocked'],
      },
      {
        name: 'Table memory',
        about:
          "All that one node allocates, with a board's queues. The mesh has 24 more ids than nodes: 32, 64 and 128.",
        scenario: 'studies/idle',
        axes: [{ key: 'layout.nodes', values: [8, 40, 104] }],
        measures: ['tableBytes'],
      },
      {
        name: 'A mended node',
        about: 'A corner of a grid floods requests from 10 s to 30 s. It then sends honestly for 90 s.',
        scenario: 'studies/mended',
        axes: [],
        measures: ['recoveryMs', 'deliveryRatio'],
      },
      {
        name: 'Colluding flooders',
        about: 'The yard, where two insiders flood data from 60 s to 100 s: at honest nodes, or at each other.',
        scenario: 'yard',
        changes: { ...SETTLED, seconds: 100 },
        axes: [{ key: 'attack', values: ['data-flood', 'data-flood-colluding'] }],
        measures: ['attackFramesRelayed', 'floodStopMs', 'deliveryRatio', 'meanDelayMs'],
      },
    ],
  },
};
