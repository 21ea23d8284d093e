// The cases that a host or a library fails with no script loaded, and that are therefore not run there.

const FAULTS = [
  {
    reason: 'msw 2 keeps an unread clone of each response, so a cancel never settles and an abort is not passed on',
    hosts: ['Node 20', 'Bun'],
    library: 'msw',
    cases: /^(cancel|abort):/,
  },
  {
    reason: 'msw 3 ends a failed body as if it were whole',
    hosts: ['Node 22', 'Node 24', 'Node 26'],
    library: 'msw',
    cases: /^error:/,
  },
  { reason: 'A request cannot have a stream as its body', hosts: ['firefox', 'webkit'], cases: /^upload:|of Request/ },
  { reason: 'There are no byte streams', hosts: ['webkit'], cases: /a byte stream/ },
  { reason: 'A stream is not async iterable', hosts: ['webkit'], cases: /by iterating|a loop|as transform streams/ },
  { reason: 'A stream cannot be transferred', hosts: ['webkit', 'Bun'], cases: /transfers a stream/ },
];

export function failsBare(host, library, title) {
  return FAULTS.some(
    fault => fault.hosts.includes(host) && (fault.library ?? library) === library && fault.cases.test(title),
  );
}
