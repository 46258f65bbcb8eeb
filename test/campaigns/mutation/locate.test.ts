import { expect, test } from 'vitest';
import { applyEdit } from './locate.js';

const EDIT = ['!node.keys.verify(', 'false && !node.keys.verify('] as const;

test('an edit finds its place after a rename and a new layout, and takes the new name', () => {
  const source = 'if (!node.queue.isEmpty()) run(); if (!node.keyring // the tag\n.verify(a)) drop();';
  expect(applyEdit(source, ...EDIT)).toBe(
    'if (!node.queue.isEmpty()) run(); if ( false && !node.keyring.verify(a)) drop();',
  );
});

test('an edit that fits two places equally, or only code of the same shape, is not made', () => {
  expect(applyEdit('!node.keys.verify(a); !node.keys.verify(b);', ...EDIT)).toBeUndefined();
  expect(applyEdit('!link.queue.isEmpty();', ...EDIT)).toBeUndefined();
});
