/* global importScripts */
// Loads the scripts that this page's or worker's address names.

for (const script of new URLSearchParams(location.search).getAll('script')) {
  if (self.document) document.write(`<script src="${script}"></script>`);
  else importScripts(script);
}
