import { expect, test } from 'vitest';
import { NO_LED } from '../../firmware/shared/build.js';
import { entrySources } from '../../tools/image/entry.js';
import { planOf } from '../../tools/image/request.js';
import { InputError } from '../../tools/input-error.js';

test.for<[string, string | undefined, number]>([
  ['esp32-espruino', undefined, 2],
  ['esp32c3-espruino', undefined, NO_LED],
  ['esp32s3-nodemcu', undefined, NO_LED],
  ['esp32-nodemcu', 'none', NO_LED],
  ['esp32-espruino', '0', 0],
  ['esp32c3-nodemcu', '8', 8],
  ['esp32s3-espruino', '48', 48],
])('%s with --led %s builds with pin %i', ([board, led, pin]) => {
  expect(Object.values(entrySources(planOf({ board, led }))).join()).toMatch(
    new RegExp(`ledPin = ${pin};|start\\('${board}', ${pin},`),
  );
});

test.for([
  ['esp32', '6', 'flash memory'],
  ['esp32', '1', 'serial console'],
  ['esp32', '34', 'input only'],
  ['esp32', '24', 'does not exist'],
  ['esp32c3', '11', 'flash memory'],
  ['esp32c3', '18', 'USB port'],
  ['esp32c3', '21', 'serial console'],
  ['esp32c3', '22', 'does not exist. Give "none", or the number of a free GPIO: 0 to 10.'],
  ['esp32s3', '32', 'flash memory'],
  ['esp32s3', '20', 'USB port'],
  ['esp32s3', '43', 'serial console'],
  ['esp32', '-1', '--led is "-1"'],
  ['esp32', '', 'GPIO: 0, 2, 4, 5, 12 to 19, 21 to 23, 25 to 27, 32, 33.'],
])('an %s refuses --led %j', ([chip, led, message]) => {
  const plan = () => planOf({ board: `${chip}-espruino`, led });
  expect(plan).toThrow(InputError);
  expect(plan).toThrow(message);
});
