import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { holdContest, orderOfRound } from '../../bench/contest/contest.mjs';
import { turnsAt } from '../../bench/contest/turn.mjs';
import { jobCells } from '../../bench/jobs/report.mjs';
import { prepare } from '../../bench/speed/task.mjs';
import { workloads } from '../../bench/speed/workloads.mjs';
import * as millrace from '../../dist/ponyfill.mjs';

const fixture = name => fileURLToPath(new URL(`fixtures/${name}.mjs`, import.meta.url));
const withFault = fault => ({ name: fault, input: { fault } });

async function play(contenders, timeout = 60_000) {
  const options = { runtimes: ['node'], filter: /./, rounds: 3, milliseconds: 1, warmUp: 1, timeout };
  const { node } = await holdContest(() => [{ name: 'task', file: fixture('task'), contenders }], options);
  return { host: node, cells: node.rows[0].cells };
}

describe("the benchmark's contest", function () {
  this.timeout(120_000);

  it('shows a wrong checksum, a throw and a crash as broken, and goes on timing the others', async () => {
    const { host, cells } = await play(['bare', 'wrong', 'throws', 'crashes', 'unsupported'].map(withFault));
    assert.equal(cells.bare.times.length, 3);
    assert.match(cells.wrong.broken, /^wrong result: the checksum is \w+, not \w+$/);
    assert.deepEqual(cells.throws, { broken: 'no such stream' });
    assert.deepEqual(cells.crashes, { broken: 'crashed: RangeError: nobody caught this' });
    assert.ok(!('unsupported' in cells));
    assert.match(jobCells(host), /\| task \| [\d.]+ \| broken \| broken \| broken \|$/);
  });

  it('gives up on a contender that waits or spins for ever', async () => {
    const { cells } = await play(['hangs', 'spins'].map(withFault), 200);
    assert.deepEqual(cells, { hangs: { broken: 'hung' }, spins: { broken: 'hung' } });
  });

  it("runs a contender's script before the task, and in no other's process", async () => {
    const input = { fault: 'needs script' };
    const { cells } = await play([
      { name: 'with', input, script: fixture('script') },
      { name: 'without', input },
    ]);
    assert.equal(cells.with.times.length, 3);
    assert.match(cells.without.broken, /wrong result/);
  });

  it('puts each contender in each place equally often', () => {
    const orders = [0, 1, 2, 3, 4, 5].map(round => orderOfRound(['a', 'b', 'c'], round).join(''));
    assert.deepEqual(orders.toSorted(), ['abc', 'acb', 'bac', 'bca', 'cab', 'cba']);
  });
});

describe("the benchmark's workloads", () => {
  it('give the expected sum on millrace, and on bare promises', async () => {
    for (const [workload, { floor }] of Object.entries(workloads)) {
      for (const implementation of floor ? ['millrace', 'promises'] : ['millrace']) {
        const { run, expected } = prepare({ workload, implementation }, millrace);
        assert.equal(await run(), expected, `${workload} on ${implementation}`);
      }
    }
  });

  it('are broken on an implementation that loses chunks', async () => {
    function TransformStream() {
      return new millrace.TransformStream({ transform() {} });
    }
    const task = prepare({ workload: '1 transform' }, { ...millrace, TransformStream });
    await assert.rejects(turnsAt(task)(0), /wrong result/);
  });
});
