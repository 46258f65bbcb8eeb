/** Prints what reaches a board as JSON, a line each. Run it with: npx tsx gateway.ts [PORT] */
import { openGateway } from 'levee-mesh/gateway';
import type { ReceivedMessage } from 'levee-mesh/gateway';

function print(record: object): void {
  console.log(JSON.stringify({ time: new Date(), ...record }));
}

function fail(error: Error): never {
  console.error(error.message);
  process.exit(1);
}

const gateway = await openGateway(process.argv[2]).catch(fail);
gateway.onMessage(({ from, claimed, broadcast, text }: ReceivedMessage): void =>
  print({ type: 'message', from, claimed, broadcast, text }),
);
gateway.onEvent(print);
process.once('SIGINT', (): void => void gateway.close());
print({ type: 'ready', node: gateway.id });

const fault = await gateway.closed;
if (fault) fail(fault);
