/** The console's commands for a running node. */
import { statusOf } from '../../src/api/names.js';
import { BROADCAST, NONE } from '../../src/core/node-id.js';
import { DROP_REASONS, SendOption, SendResult } from '../../src/core/outcomes.js';
import { KEY_BYTES, REVOCATION_SECRET_BYTES } from '../../src/platform/contract.js';
import { BasicConsole } from './basic-console.js';
import type { Board } from './board.js';
import type { Build } from './build.js';
import type { CommonDevice, Text } from './device.js';
import { dropNames } from './protocol.js';

export class Console extends BasicConsole {
  constructor(
    private readonly firmware: Board,
    private readonly build: Build,
    device: CommonDevice,
    text: Text,
  ) {
    super(firmware, device, text);
  }

  protected override obey(line: string): void {
    if (this.build.setup === undefined || !this.build.setup.takes(line)) super.obey(line);
  }

  protected override answer(command: string, rest: string): string {
    const basic = super.answer(command, rest);
    if (basic !== '') return basic;
    const firmware = this.firmware;
    if (this.build.bench !== undefined && command === 'bench') return this.build.bench.answer(rest);
    if (command === 'selftest') {
      const key = this.text.unescape(rest);
      return key.length === KEY_BYTES ? firmware.selfTest(key) : 'error code=bad-argument';
    }
    // The other stacks have no receipts, and would hand the trace to an application.
    if (command === 'ping' && this.build.stack !== 'levee') return 'error code=no-receipts';
    if (command === 'broadcast')
      return this.verdict(firmware.post(BROADCAST, this.text.unescape(rest), SendOption.None));
    if (command === 'send' || command === 'post' || command === 'ping' || command === 'revoke')
      return this.act(command, rest);
    if (command === 'neighbours' || command === 'routes') this.listNodes(command);
    else if (command === 'counters') this.listDrops();
    else {
      const answer = this.build.extension === undefined ? '' : this.build.extension.answer(command, rest);
      return answer === '' ? 'error code=unknown-command' : answer;
    }
    return 'ok';
  }

  private act(command: string, rest: string): string {
    const id = this.text.wholeNumber(this.text.firstWord(rest));
    const data = this.text.unescape(this.text.afterWord(rest));
    if (id < 0) return 'error code=bad-argument';
    if (command === 'revoke')
      return data.length === REVOCATION_SECRET_BYTES && this.firmware.revoke(id, data) ? 'ok' : 'error code=bad-secret';
    if (command === 'ping') return this.verdict(this.firmware.ping(id));
    const answer = this.verdict(
      this.firmware.post(id, data, command === 'post' ? SendOption.Reliable : SendOption.None),
    );
    return command === 'post' && answer === 'ok' ? `ok ticket=${this.firmware.ticket()}` : answer;
  }

  private verdict(result: SendResult): string {
    return result === SendResult.Accepted ? 'ok' : `error code=${statusOf(result)}`;
  }

  private listNodes(command: string): void {
    const node = this.firmware.node;
    for (let id = 0; id < this.build.profile.capacity; id++) {
      if (command === 'routes') {
        const via = node.nextHop(id, this.device.nowMs());
        // A short cut keeps the count of the route that it can fall back on.
        if (via !== NONE) this.device.print(`= route to=${id} via=${via} hops=${via === id ? 1 : node.hopCount(id)}`);
      } else if (this.firmware.levels[id] !== NONE)
        this.device.print(
          `= neighbour id=${id} trust=${node.trust(id)} requests=${node.requestRate(id, this.device.nowMs())}`,
        );
    }
  }

  private listDrops(): void {
    let names = dropNames();
    for (let reason = 0; reason < DROP_REASONS; reason++) {
      const count = this.firmware.node.drops[reason];
      if (count !== 0) this.device.print(`= drop reason=${this.text.firstWord(names)} count=${count}`);
      names = this.text.afterWord(names);
    }
  }
}
