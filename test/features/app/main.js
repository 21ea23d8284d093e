import { useLoader } from './use.js';

async function main() {
  const violations = [];
  addEventListener('securitypolicyviolation', ({ blockedURI }) => violations.push(blockedURI));
  const page = await useLoader('page').catch(String);
  const thread = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  const worker = await new Promise(resolve => {
    thread.onmessage = ({ data }) => resolve(data);
    thread.onerror = ({ message }) => resolve(`The worker failed: ${message}`);
  });
  const response = await fetch('/outcome', { method: 'POST', body: JSON.stringify({ page, worker, violations }) });
  location.href = await response.text();
}

main();
