import { show } from './show.js';

export default (): void => {
  for (const ms of [0, 1e12, 951782400000, -1, -1e14, 1e15, NaN]) show(new Date(ms).toUTCString());
  const texts = [
    'Mon, 25 Dec 1995 13:30:00 +0430',
    'Sun, 09 Sep 2001 01:46:40 GMT',
    'Sun Sep 9 2001 01:46:40 GMT-0100',
    'August 9, 1995 10:20:30.5 UTC',
    '9 aug 1995 10:20 Z',
    '2011-10-20T14:48:00+0100',
    '2011-10-20T14:48:00.25-01:30',
    '2011-10-20',
    'Aug 32, 1995 10:20 GMT',
    'soon',
    '',
  ];
  for (const text of texts) show(Date.parse(text), new Date(text).getTime());

  const levels = new Uint8ClampedArray([300, -4, 7, 0.5, 1.5, 2.5, 2.6, 254.5, NaN, Infinity]);
  levels[2] += 250;
  show([...levels], [...levels.map((level) => level * 2)], levels instanceof Uint8Array);
};
