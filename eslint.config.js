import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['build/'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' } },
  { files: ['*.js', 'scripts/**', 'tests/**'], languageOptions: { globals: globals.node } },
  {
    // Tests and scripts hand functions to the page.
    files: ['web/**', 'examples/**', 'scripts/**', 'tests/**'],
    languageOptions: {
      globals: { ...globals.browser, ...globals.serviceworker, ...globals.audioWorklet },
    },
  },
];
