import root from '../eslint.config.mjs';

// testharness.js and the helpers in suite/millrace/resources/ define their functions as globals.
export default [
  ...root,
  { files: ['suite/**'], languageOptions: { sourceType: 'script' }, rules: { 'no-undef': 'off' } },
];
