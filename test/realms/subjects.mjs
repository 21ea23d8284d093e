// The ways to load millrace, each as a module for a job.

const subject = name => `test/realms/subjects/${name}.mjs`;

export const BARE = subject('bare');
export const SUBJECTS = {
  'the default script': subject('default-script'),
  'the replace script': subject('replace-script'),
  'the feature entries': subject('entries'),
  'the loader': subject('loader'),
  'the ponyfill': subject('ponyfill'),
};
