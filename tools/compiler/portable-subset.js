/** The lint rules for code that must do the same on Node, Espruino and 32-bit Lua. See docs/portable-core.md. */

const ALLOCATES = 'Everything is allocated at start, through src/platform/memory.ts.';
const REMAINDER = ':matches(BinaryExpression[operator="%"], AssignmentExpression[operator="%="])';
const SIGNED = [
  'UnaryExpression[operator=/^[-~]$/]',
  // `(index + size - 1) % size` is the usual way to step back in a ring.
  'BinaryExpression[operator="-"][left.operator!="+"]',
  'BinaryExpression[operator="<<"]',
  'BinaryExpression[operator="|"][right.value=0]',
  'CallExpression[callee.name="read32"]',
  'Identifier[name=/^now(Ms)?$/]',
];
const IS_MODULE_NAME = ':matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration) > *';

/** @type {[string, string][]} */
const SYNTAX = [
  ['[operator=/^>>=?$/]', 'Lua has no signed shift. Use >>>.'],
  ['BinaryExpression[operator=">>>"][right.value=0]', 'Lua has no unsigned integers. Stay signed.'],
  ['[operator=/^(\\u002f|\\*\\*)=?$/]', 'On NodeMCU this gives a 24-bit float. Use divide() or a shift.'],
  [
    `${REMAINDER} > :matches(${SIGNED.join(', ')})`,
    'Lua and JavaScript differ on % of a negative number. Mask it first.',
  ],
  ['Literal[value>2147483647]', 'On NodeMCU a literal above 0x7fffffff is a float. Write its signed value.'],
  ['Literal[value=type(number)][raw=/^[\\d_]*[.eE]/]', 'Only integers are portable.'],
  ['Literal[bigint]', 'Neither board has BigInt.'],
  [
    'BinaryExpression[operator=/^[<>]=?$/] > :matches(Identifier[name="nowMs"], MemberExpression[property.name="nowMs"])',
    'The clock wraps. Compare times as ((a - b) | 0) > 0.',
  ],
  [
    'BinaryExpression[operator=/^(==|!=|in|instanceof)$/], UnaryExpression[operator=/^(typeof|delete)$/]',
    'Use === and !== on numbers, booleans and undefined.',
  ],
  [
    'ArrowFunctionExpression, :not(MethodDefinition) > FunctionExpression, :function FunctionDeclaration',
    `No closures. ${ALLOCATES}`,
  ],
  ['ArrayExpression, ObjectExpression, TSArrayType, TSTupleType', `No arrays or object literals. ${ALLOCATES}`],
  [`Literal[value=type(string)]:not(${IS_MODULE_NAME}), Literal[regex], TemplateLiteral`, `No strings. ${ALLOCATES}`],
  ['Literal[raw="null"]', 'Lua cannot tell null from undefined. Use undefined.'],
  ['ArrayPattern, ObjectPattern', 'Espruino has no destructuring.'],
  ['AssignmentPattern', 'Espruino has no default parameters.'],
  ['SpreadElement, RestElement', 'Espruino has no spread.'],
  ['ChainExpression', 'Espruino has no ?. operator. Test with !== undefined.'],
  ['LabeledStatement', 'Neither board has labels.'],
  ['SwitchCase[test=null] ~ SwitchCase', 'Espruino takes no case after default.'],
  ['ForInStatement, ForOfStatement', 'A column has no length and no iterator. Count with an index.'],
  [
    'TryStatement, ThrowStatement, :function[async=true], :function[generator=true]',
    'The core returns its outcome at once, as a number.',
  ],
  [
    'MethodDefinition[kind=/^[gs]et$/], [static=true], StaticBlock, ClassExpression',
    'A part has only plain fields and methods, or the build cannot erase it.',
  ],
];

const GLOBALS = [
  'Math',
  'Number',
  'Date',
  'JSON',
  'Object',
  'String',
  'Array',
  'Map',
  'Set',
  'BigInt',
  'Infinity',
  'NaN',
];
const BUFFERS = ['Int8', 'Uint8', 'Uint8Clamped', 'Int16', 'Uint16', 'Int32', 'Uint32', 'Float32', 'Float64'].map(
  (kind) => `${kind}Array`,
);
const HOST = [
  'ArrayBuffer',
  'DataView',
  'Buffer',
  'console',
  'process',
  'globalThis',
  'setTimeout',
  'setInterval',
  'Promise',
];

/** @type {import('eslint').Linter.RulesRecord} */
export const portable = {
  'no-restricted-syntax': ['error', ...SYNTAX.map(([selector, message]) => ({ selector, message }))],
  'no-restricted-globals': [
    'error',
    ...[...GLOBALS, ...BUFFERS, ...HOST].map((name) => ({
      name,
      message: 'Not on every board. Use the platform contract.',
    })),
  ],
  // 0 is true in Lua.
  '@typescript-eslint/strict-boolean-expressions': [
    'error',
    { allowString: false, allowNumber: false, allowNullableObject: false },
  ],
};
