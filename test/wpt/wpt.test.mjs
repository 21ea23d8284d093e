import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { readExpectations } from '../../wpt/dist/expectations.js';
import { describeRuns } from './describe-runs.mjs';
import { IN_THIS_NODE } from './runs.mjs';

describeRuns([IN_THIS_NODE]);

describe("The ponyfill's expectation files", () => {
  it('give a reason for every expected failure', () => {
    for (const name of ['default', 'node-20']) {
      const { tests } = readExpectations(fileURLToPath(new URL(`expectations/${name}.json`, import.meta.url)));
      for (const [id, file] of tests) {
        assert.ok(file.reason || (!file.status && [...file.subtests.values()].every(({ reason }) => reason)), id);
      }
    }
  });
});
