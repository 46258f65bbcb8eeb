/** The compiler, by way of `require`. To `import` it, Node reads its nine megabytes twice more, to learn what they export. */
import ts = require('typescript');

export = ts;
