import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { cycles } from './tools/dev/cycles.js';
import { inward } from './tools/dev/inward.js';
import { portable } from './tools/compiler/portable-subset.js';

export default defineConfig(
  globalIgnores(['dist/', 'coverage/', '.fuzz/']),
  js.configs.recommended,
  tseslint.configs.recommendedTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { levee: { rules: { cycles, inward } } },
    rules: {
      'levee/cycles': 'error',
      'levee/inward': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
      // Frames and columns hold plain numbers, and enums name their values.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': [
        'error',
        { allowTypedFunctionExpressions: false, allowHigherOrderFunctions: false },
      ],
      '@typescript-eslint/typedef': ['error', { parameter: true, arrowParameter: true }],
    },
  },
  // An index lists stacks or attacks by name for the host, and no bundle holds one.
  { files: ['src/{core,attacks,baselines}/**/*.ts'], ignores: ['**/index.ts'], rules: portable },
  // The library under applications keeps the rules of its machine.d.ts, and calls its classes' methods on other objects.
  {
    files: ['firmware/app/**/*.ts', 'src/api/**/*.ts'],
    rules: {
      '@typescript-eslint/strict-boolean-expressions': [
        'error',
        { allowString: false, allowNumber: false, allowNullableObject: false },
      ],
      '@typescript-eslint/unbound-method': 'off',
      '@typescript-eslint/only-throw-error': 'off',
    },
  },
  // These are users' programs: they mix types on purpose, and import packages as a bundler does.
  { files: ['test/compiler/app/{programs,field}/**'], extends: [tseslint.configs.disableTypeChecked] },
  // This is how Espruino gives out its built-in modules.
  { files: ['firmware/espruino/**'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['**/*.cts'], rules: { '@typescript-eslint/no-require-imports': ['error', { allowAsImport: true }] } },
  // A bundled program has no tsconfig.json to name its globals in.
  {
    files: ['test/**', 'firmware/{compiled,esp-idf}/**'],
    rules: { '@typescript-eslint/triple-slash-reference': 'off' },
  },
  {
    files: ['**/*.js', '*.config.ts'],
    extends: [tseslint.configs.disableTypeChecked],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
);
