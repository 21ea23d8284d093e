import { useLoader } from './use.js';

useLoader('worker')
  .catch(String)
  .then(outcome => postMessage(outcome));
