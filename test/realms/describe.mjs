import { describeUnless } from '../hosts/hosts.mjs';
import { assertOutcomes, expectationsFor } from './outcomes.mjs';

/** A suite that opens a realm once, and has a test for each of `jobs`, which are by title. */
export function describeRealm(title, realm, jobs, expectedFailures) {
  describeUnless(realm.missing, `${title}: ${realm.title}`, function () {
    this.timeout(240_000);
    let session;
    before(async () => (session = await realm.open(Object.values(jobs))));
    after(() => session?.close());

    for (const [index, [jobTitle, job]] of Object.entries(jobs).entries()) {
      it(jobTitle, async () => {
        const { failing, notRun } = expectationsFor(`${realm.title}: ${jobTitle}`, expectedFailures);
        assertOutcomes(await session.run({ ...job, notRun }, index), failing);
      });
    }
  });
}
