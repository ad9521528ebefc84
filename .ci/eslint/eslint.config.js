import js from '@eslint/js';
import globals from 'globals';

// These scripts are written in a denser style, and are not checked.
const unchecked = ['api', 'app', 'camera', 'gestures', 'heat', 'layers', 'panel'];

export default [
  { ignores: unchecked.map(name => `**/Page/${name}.js`) },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      'eqeqeq': 'error',
      'max-len': ['error', 120],
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      // Names come from users' files, so nothing may be set as markup.
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({ property, message: 'Set textContent.' })),
      ],
    },
  },
];
