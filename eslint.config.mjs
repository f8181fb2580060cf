import js from '@eslint/js';
import {defineConfig, globalIgnores} from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['dist/', '.cache/', '**/generated/']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: ['error', 'smart'],
      'no-warning-comments': 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        {argsIgnorePattern: '^_', ignoreRestSiblings: true}
      ]
    }
  },
  {
    // Scripts and specs run in Node and hand functions to a page.
    files: ['**/*.{js,mjs}'],
    languageOptions: {globals: {...globals.node, ...globals.browser}}
  },
  {
    files: ['{src,primitives,sandcastle}/**/*.{ts,tsx}'],
    ignores: ['src/visibility/kernels/assembly/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {parserOptions: {projectService: true, tsconfigRootDir: import.meta.dirname}},
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        {argsIgnorePattern: '^_', ignoreRestSiblings: true}
      ],
      // An `async` function without `await` turns its throws into rejections, which is a use.
      '@typescript-eslint/require-await': 'off'
    }
  }
);
