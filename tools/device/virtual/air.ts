/** The hub that carries frames between virtual boards. It has no airtime and no noise: the simulator models those. */
import { once } from 'node:events';
import { createServer } from 'node:net';
import type { AddressInfo, Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { z } from 'zod';
import { BROADCAST_IPS, ipOf, MAC_PATTERN } from './addresses.js';
import { BROADCAST_MAC, ESP_NOW_FRAME_BYTES, LOOPBACK } from './contract.js';
import type { Air, AirFrame, FromAir, Layout, ToAir } from './contract.js';
import { BoardWires } from './wires.js';

const HIGHEST_CHANNEL = 14;
/** Frames for a board that has stopped reading are lost from here on, so that the hub's memory stays flat. */
const BACKLOG_BYTES = 64 * 1024;

const mac = z.string().regex(MAC_PATTERN);
const TO_AIR: z.ZodType<ToAir> = z.discriminatedUnion('type', [
  z.object({ type: z.literal('join'), mac }),
  z.object({ type: z.literal('tune'), channel: z.int().min(0).max(HIGHEST_CHANNEL), address: mac }),
  z.object({ type: z.literal('drive'), pin: z.int(), high: z.boolean() }),
  z.object({ type: z.literal('send'), serial: z.int(), destination: mac, data: z.base64() }),
  z.object({ type: z.literal('datagram'), ip: z.string(), port: z.int(), data: z.base64() }),
]);

interface Station {
  readonly socket: Socket;
  mac: string;
  address: string;
  channel: number;
}

function parse(line: string): ToAir | undefined {
  try {
    return TO_AIR.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}

function tell({ socket }: Station, message: FromAir): void {
  const mayBeLost = message.type === 'frame' || message.type === 'datagram';
  if (!mayBeLost || socket.writableLength < BACKLOG_BYTES) socket.write(`${JSON.stringify(message)}\n`);
}

class Hub implements Air {
  private readonly stations = new Set<Station>();
  private readonly taps = new Set<(frame: AirFrame) => void>();
  private readonly wires = new Map<string, BoardWires>();
  private layout: Layout = (): boolean => true;
  readonly server = createServer({ noDelay: true }, (socket: Socket): void => this.admit(socket));

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  wiresOf(mac: string): BoardWires {
    const wires = this.wires.get(mac) ?? new BoardWires();
    this.wires.set(mac, wires);
    return wires;
  }

  setLayout(layout: Layout): void {
    this.layout = layout;
  }

  tap(listener: (frame: AirFrame) => void): () => void {
    this.taps.add(listener);
    return (): void => void this.taps.delete(listener);
  }

  async close(): Promise<void> {
    for (const { socket } of this.stations) socket.destroy();
    await new Promise((resolve: (value: unknown) => void): unknown => this.server.close(resolve));
  }

  private admit(socket: Socket): void {
    const station: Station = { socket, mac: '', address: '', channel: 0 };
    this.stations.add(station);
    socket.on('close', (): boolean => this.stations.delete(station));
    createInterface({ input: socket })
      // A board that loses its power resets the connection.
      .on('error', (): Socket => socket.destroy())
      .on('line', (line: string): void => this.serve(station, parse(line)));
    socket.on('error', (): Socket => socket.destroy());
  }

  private serve(station: Station, message: ToAir | undefined): void {
    if (message === undefined || station.socket.destroyed || (station.mac === '') !== (message.type === 'join'))
      station.socket.destroy();
    else if (message.type === 'join') this.join(station, message.mac);
    else if (message.type === 'drive') this.drive(station, message.pin, message.high);
    else if (message.type === 'tune') Object.assign(station, { channel: message.channel, address: message.address });
    else if (message.type === 'datagram') this.carryDatagram(station, message.ip, message.port, message.data);
    else if (message.type === 'send') {
      const acknowledged = this.carryFrame(station, message.destination, message.data);
      tell(station, { type: 'sent', serial: message.serial, acknowledged });
    }
  }

  private join(station: Station, mac: string): void {
    station.mac = mac;
    const release = this.wiresOf(mac).connect((message: FromAir): void => tell(station, message));
    station.socket.on('close', release);
  }

  private drive(station: Station, pin: number, high: boolean): void {
    try {
      this.wiresOf(station.mac).drive(pin, high);
    } catch {
      // No chip has this pin, so the line is as bad as one that does not parse.
      station.socket.destroy();
    }
  }

  private inRangeOf(sender: Station): Station[] {
    return [...this.stations].filter(
      (other: Station): boolean => other !== sender && other.mac !== '' && this.layout(sender.mac, other.mac),
    );
  }

  private carryFrame(sender: Station, destination: string, data: string): boolean {
    if (sender.channel === 0 || Buffer.byteLength(data, 'base64') > ESP_NOW_FRAME_BYTES) return false;
    const isBroadcast = destination === BROADCAST_MAC;
    const receivers = this.inRangeOf(sender).filter(
      ({ channel, address }: Station): boolean =>
        channel === sender.channel && (isBroadcast || address === destination),
    );
    for (const receiver of receivers) tell(receiver, { type: 'frame', source: sender.address, destination, data });
    this.report({ radio: 'espnow', source: sender.address, destination }, sender, data, receivers);
    return isBroadcast || receivers.some((receiver: Station): boolean => this.layout(receiver.mac, sender.mac));
  }

  /** The layout holds here too, though a real access point would join every board to every other. */
  private carryDatagram(sender: Station, ip: string, port: number, data: string): void {
    const source = ipOf(sender.mac);
    const receivers = this.inRangeOf(sender).filter(
      (other: Station): boolean => BROADCAST_IPS.includes(ip) || ipOf(other.mac) === ip,
    );
    for (const receiver of receivers) tell(receiver, { type: 'datagram', ip: source, port, data });
    this.report({ radio: 'udp', source, destination: ip }, sender, data, receivers);
  }

  private report(
    header: Pick<AirFrame, 'radio' | 'source' | 'destination'>,
    sender: Station,
    data: string,
    receivers: readonly Station[],
  ): void {
    const frame: AirFrame = {
      ...header,
      board: sender.mac,
      channel: sender.channel,
      data: Buffer.from(data, 'base64'),
      receivers: receivers.map((receiver: Station): string => receiver.mac),
    };
    for (const listener of this.taps) listener(frame);
  }
}

export async function startAir(): Promise<Air> {
  const hub = new Hub();
  await once(hub.server.listen(0, LOOPBACK), 'listening');
  return hub;
}
