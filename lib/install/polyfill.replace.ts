// The script tag that always replaces.

import { isReplaced } from './classes';
import { keepDirectStreams } from './hosts/bun';
import { borrowNodeClasses } from './hosts/jsdom';
import { addBlobStream } from './repair/blob-stream';
import { replace } from './replace/index';
import { replaceTextStreams } from './replace/text-streams';

if (!isReplaced()) {
  borrowNodeClasses();
  replace();
  replaceTextStreams();
  keepDirectStreams();
}
addBlobStream();
