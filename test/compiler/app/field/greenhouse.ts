/** A greenhouse controller of about 200 lines, written with no thought for the board. It measures what such a program takes. */
import type { Mesh, MeshEvent, Message, Outcome } from 'levee-mesh';

const COLLECTOR = 0;
const DOOR_PIN = 4;
const FAN_PIN = 5;
const VALVE_PIN = 18;
const SAMPLES = 12;
const MOST_PENDING = 8;

type Mode = 'auto' | 'manual' | 'off';

interface Settings {
  mode: Mode;
  targetCelsius: number;
  slackCelsius: number;
  reportSeconds: number;
  name: string;
}

/** The last few readings. */
class Window {
  private readonly values: number[] = [];

  add(value: number): void {
    this.values.push(value);
    if (this.values.length > SAMPLES) this.values.shift();
  }

  get mean(): number {
    return this.values.reduce((sum, value) => sum + value, 0) / (this.values.length || 1);
  }

  get range(): [number, number] {
    return [Math.min(...this.values), Math.max(...this.values)];
  }

  median(): number {
    const sorted = [...this.values].sort((a, b) => a - b);
    return sorted[Math.floor(sorted.length / 2)] ?? 0;
  }
}

/** Keeps reports until the collector has them. */
class Outbox {
  private readonly pending: string[] = [];
  private isSending = false;
  failures = 0;

  constructor(private readonly mesh: Mesh) {}

  add(report: object): void {
    if (this.pending.length === MOST_PENDING) this.pending.shift();
    this.pending.push(JSON.stringify(report));
    this.flush();
  }

  get size(): number {
    return this.pending.length;
  }

  private flush(): void {
    if (this.isSending || this.pending.length === 0) return;
    const status = this.mesh.send(COLLECTOR, this.pending[0], { onOutcome: (outcome) => this.settle(outcome) });
    this.isSending = status === 'accepted';
  }

  private settle({ status }: Outcome): void {
    this.isSending = false;
    if (status === 'delivered') {
      this.pending.shift();
      this.failures = 0;
      this.flush();
    } else this.mesh.after(Math.min(60_000, 1000 << this.failures++), () => this.flush());
  }
}

function checksum(text: string): string {
  let sum = 0;
  for (let i = 0; i < text.length; i++) sum = (sum * 31 + text.charCodeAt(i)) >>> 0;
  return sum.toString(16).padStart(8, '0');
}

function duration(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}

function change(settings: Settings, key: string, value: string): string {
  const number = parseFloat(value);
  switch (key) {
    case 'mode':
      if (!['auto', 'manual', 'off'].includes(value)) return `no mode ${value}`;
      settings.mode = value as Mode;
      break;
    case 'target':
    case 'slack':
      if (Number.isNaN(number)) return `${value} is no number`;
      settings[key === 'target' ? 'targetCelsius' : 'slackCelsius'] = number;
      break;
    case 'every':
      settings.reportSeconds = Math.max(1, Math.round(number) || 0);
      break;
    case 'name':
      settings.name = value.slice(0, 16);
      break;
    default:
      return `no setting ${key}`;
  }
  return `ok ${checksum(JSON.stringify(settings))}`;
}

export default (mesh: Mesh): void => {
  const settings: Settings = {
    mode: 'auto',
    targetCelsius: 21.5,
    slackCelsius: 0.5,
    reportSeconds: 5,
    name: `bed ${mesh.id}`,
  };
  const door = mesh.input(DOOR_PIN);
  const fan = mesh.output(FAN_PIN);
  const valve = mesh.output(VALVE_PIN);
  const window = new Window();
  const outbox = new Outbox(mesh);
  const neighbours = new Map<number, number>();
  let isFanOn = false;
  let celsius = 20;
  let sequence = 0;
  let watering: { cancel(): void } | undefined;

  const setFan = (on: boolean): void => {
    if (on !== isFanOn) console.log('fan', on ? 'on' : 'off', 'at', celsius.toFixed(1));
    fan.write((isFanOn = on));
  };

  const water = (seconds: number): string => {
    watering?.cancel();
    valve.write(seconds > 0);
    watering = mesh.after(seconds * 1000, () => valve.write(false));
    return `watering for ${duration(seconds * 1000)}`;
  };

  const report = (): void => {
    const { name, reportSeconds } = settings;
    outbox.add({ sequence: sequence++, name, mean: window.mean.toFixed(2), range: window.range, door: door.read() });
    mesh.after(reportSeconds * 1000, report);
  };

  const commands: Record<string, (...words: string[]) => string> = {
    set: (key = '', value = '') => change(settings, key, value),
    get: () =>
      Object.entries(settings)
        .map(([key, value]) => `${key}=${value as string}`)
        .join(' '),
    water: (seconds = '60') => water(parseInt(seconds, 10) || 0),
    median: () => window.median().toFixed(1),
    fan: (state) => {
      if (settings.mode !== 'manual') return 'set mode manual first';
      setFan(state === 'on');
      return 'ok';
    },
    health: () => {
      const distrusted = [...neighbours].filter(([, trust]) => trust < 2).map(([id]) => id);
      return `up ${duration(mesh.uptimeMs())} waiting ${outbox.size} distrusted [${distrusted.join()}]`;
    },
  };

  mesh.onMessage(({ from, claimed, text }: Message) => {
    if (claimed) return;
    const [word, ...rest] = text.trim().toLowerCase().split(' ');
    try {
      mesh.send(from, word in commands ? commands[word](...rest) : `try ${Object.keys(commands).join(', ')}`);
    } catch (error) {
      mesh.send(from, `failed: ${(error as Error).message}`);
    }
  });

  mesh.onEvent((event: MeshEvent) => {
    if (event.type === 'neighbour-found') neighbours.set(event.node, 2);
    else if (event.type === 'trust') neighbours.set(event.node, event.trust);
    else if (event.type !== 'route-lost') neighbours.delete(event.node);
  });

  // The air warms by itself, and the fan cools it.
  mesh.every(1000, () => {
    celsius = Math.round((celsius + (isFanOn ? -0.3 : 0.2)) * 10) / 10;
    window.add(celsius);
    if (settings.mode === 'off') setFan(false);
    if (settings.mode !== 'auto') return;
    const excess = window.mean - settings.targetCelsius;
    if (Math.abs(excess) > settings.slackCelsius) setFan(excess > 0);
  });

  mesh.after(2000, report);
};
